// The bodies of what schema.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <nlohmann/json.hpp>
#include <tuple>
#include <utility>
#include <vector>

#include "coapt/cases/keys/keys.hpp"
#include "coapt/cases/keys/schema.hpp"
#include "coapt/cases/outline.hpp"

namespace coapt::cases::detail {

/// Widens the form so that it allows what the rule does under the dotted key. The default then depends on the case.
inline void admit(Form& form, const std::string& key, const Rule& rule) {
  if (!key.empty()) {
    const std::string name = key.substr(0, key.find('.'));
    const std::string rest = key.substr(std::min(name.size() + 1, key.size()));
    if (std::ranges::count(form.parts, name, &Key::name) == 0) {
      form.parts.push_back({name, rest.empty() ? forms::shared() : forms::maybe(forms::group({}))});
    }
    admit(std::ranges::find(form.parts, name, &Key::name)->form, rest, rule);
    return;
  }
  Rule wider = form.shape == Shape::shared ? rule : form.rule;
  driver::Interval& own = wider.interval;
  const driver::Interval& other = rule.interval;
  std::tie(own.low, own.open_low) = std::min(std::pair(own.low, own.open_low), {other.low, other.open_low});
  if (other.high > own.high || (other.high == own.high && !other.open_high)) {
    std::tie(own.high, own.open_high) = std::pair(other.high, other.open_high);
  }
  for (const std::string& choice : rule.choices) {
    wider.choices.insert(wider.choices.end(), std::ranges::count(wider.choices, choice) == 0 ? 1 : 0, choice);
  }
  form = forms::maybe(forms::value(wider));
}

/// Admits every key that the reader asks for, under each combination of the choices that it offers.
inline void explore(Form& form, const std::function<void(driver::Parameters&)>& reader,
                    const driver::detail::Settings& chosen = {}) {
  driver::Parameters keys(chosen);
  reader(keys);
  bool branched = false;  // The later choices are tried within each branch of the first.
  for (const auto& parameter : keys.declared()) {
    admit(form, parameter.key, parameter.rule);
    if (!branched && !parameter.rule.choices.empty() && !chosen.contains(parameter.key)) {
      branched = true;
      for (driver::detail::Settings further = chosen; const std::string& choice : parameter.rule.choices) {
        further[parameter.key].text = choice;
        explore(form, reader, further);
      }
    }
  }
}

class SchemaWriter {
 public:
  [[nodiscard]] static std::string text(const Form& form) {
    SchemaWriter writer;
    Json schema{{"$schema", "https://json-schema.org/draft/2020-12/schema"},
                {"$comment", "'coapt schema' writes this file from coapt/cases/keys/keys.hpp."},
                {"title", "A case of Coapt"}};
    schema.update(writer.of(form));
    schema["$defs"] = writer.definitions_;
    return lay_out(schema, "", 0) + "\n";
  }

 private:
  using Json = nlohmann::ordered_json;

  static Json of_number(double number) {
    return number == std::floor(number) && std::abs(number) < 1e9 ? Json(static_cast<int>(number)) : Json(number);
  }

  static Json of_value(const Form& form) {
    const auto& [low, high, open_low, open_high] = form.rule.interval;
    const Rule::Type type = form.rule.type;
    Json schema;
    if (!form.rule.choices.empty()) {
      schema["enum"] = form.rule.choices;
    } else if (form.quantity || type == Rule::Type::text) {  // A number passes for a text, such as a tag's.
      schema["type"] = Json::array({"number", "string"});
    } else if (type == Rule::Type::flag) {
      schema["type"] = "boolean";
    } else {
      schema["type"] = type == Rule::Type::integer ? "integer" : "number";
    }
    if (low > driver::IntegerRange{}.low) {
      schema[open_low ? "exclusiveMinimum" : "minimum"] = of_number(low);
    }
    if (high < driver::IntegerRange{}.high) {
      schema[open_high ? "exclusiveMaximum" : "maximum"] = of_number(high);
    }
    if (form.fallback) {
      const std::string usual = driver::detail::to_text(*form.fallback);
      schema["default"] = type == Rule::Type::text ? Json(usual) : Json::parse(usual);
    }
    return schema;
  }

  Json of_group(const Form& form) {
    Json schema{{"type", "object"}, {"properties", Json::object()}, {"additionalProperties", false}};
    for (const auto& [name, member, help, partner] : form.parts) {
      schema["properties"][name] = of(member);
      if (!help.empty()) {
        schema["properties"][name]["description"] = help;
      }
      if (member.required) {
        schema["required"].push_back(name);
      }
      if (partner.wanted) {
        schema["dependentRequired"][name].push_back(partner.name);
      } else if (!partner.name.empty()) {
        schema["dependentSchemas"][partner.name]["properties"][name] = false;
      }
    }
    for (const std::string& name : form.one_of) {
      schema["anyOf"].push_back({{"required", Json::array({name})}});
    }
    return schema;
  }

  Json of(Form form) {
    if (const std::string title = std::exchange(form.title, ""); !title.empty()) {
      const Json definition = of(form);
      definitions_[title] = definition;
      return {{"$ref", "#/$defs/" + title}};
    }
    Json schema;
    if (form.shape == Shape::value) {
      schema = of_value(form);
    } else if (form.shape == Shape::named) {
      schema = {{"type", "object"},
                {"propertyNames", {{"pattern", "^[^.]+$"}}},
                {"additionalProperties", of(form.parts[0].form)}};
    } else if (form.shape == Shape::list) {
      schema = {{"type", "array"}, {"items", of(form.parts[0].form)}};
      if (form.sizes.second > 0) {
        schema.update({{"minItems", form.sizes.first}, {"maxItems", form.sizes.second}});
      }
    } else if (form.shape == Shape::either) {
      Json& alternatives = schema["anyOf"];
      for (const Key& part : form.parts) {
        if (const Json one = of(part.form); alternatives.empty() || alternatives.back() != one) {
          alternatives.push_back(one);  // A quantity and a formula look the same to a validator.
        }
      }
    } else if (form.shape == Shape::shared) {
      throw Error("cases/keys.hpp declares a shared key that no reader asks for");
    } else if (form.variants.empty()) {
      schema = of_group(form);
    }
    for (Key& variant : form.variants) {
      form.parts[0].form = forms::choice({variant.name});
      variant.form.parts.insert(variant.form.parts.begin(), form.parts.begin(), form.parts.end());
      schema["oneOf"].push_back(of_group(variant.form));
    }
    return schema;
  }

  /// What fits on the rest of a line stays on it, so that a change of a key is a small difference in the file.
  static std::string lay_out(const Json& node, const std::string& indent, std::size_t used) {
    if (std::string line = node.dump(); !node.is_structured() || used + line.size() < 120) {
      return line;
    }
    const std::string inner = indent + "  ";
    std::vector<std::string> lines;
    for (const auto& item : node.items()) {
      const std::string start = fmt::format("{}{}", inner, node.is_object() ? Json(item.key()).dump() + ": " : "");
      lines.push_back(fmt::format("{}{}", start, lay_out(item.value(), inner, start.size())));
    }
    return fmt::format("{}\n{}\n{}{}", node.is_object() ? '{' : '[', coapt::detail::join(lines, ",\n"), indent,
                       node.is_object() ? '}' : ']');
  }

  Json definitions_;
};

COAPT_FUNC std::string schema() {
  using driver::Parameters;
  Form form = forms::whole_case();
  explore(form, read_flow_integrator);
  explore(form, read_solid_integrator);
  explore(form, [](Parameters& keys) { static_cast<void>(driver::ImmersedCoupling(keys)); });
  explore(form, [](Parameters& keys) { static_cast<void>(driver::WallCoupling(keys)); });
  explore(form, [](Parameters& keys) { driver::read_one_step(keys, 1, "conserving"); });
  explore(form, [](Parameters& keys) { driver::read_continuum_options<2>(keys); });
  explore(form, [](Parameters& keys) { driver::detail::read_output_every(keys, {.step = 1, .end = 1}); });
  return SchemaWriter::text(form);
}

}  // namespace coapt::cases::detail
