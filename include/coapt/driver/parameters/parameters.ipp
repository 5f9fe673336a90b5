// The bodies of what parameters.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/core/lists.hpp"
#include "coapt/driver/parameters/parameters.hpp"
#include "coapt/driver/parameters/spelling.hpp"

namespace coapt::driver {

COAPT_FUNC bool Interval::contains(double x) const {
  return std::isfinite(x) && (open_low ? x > low : x >= low) && (open_high ? x < high : x <= high);
}

namespace detail {

COAPT_FUNC std::string to_text(const Parameter::Value& value) {
  const auto text = []<class Value>(const Value& held) -> std::string {
    if constexpr (std::same_as<Value, Container>) {
      return held == Container::list ? "a list" : "a group";
    } else {
      return fmt::format("{}", held);
    }
  };
  return std::visit(text, value);
}

COAPT_FUNC std::string describe(const Rule& rule) {
  const Interval& interval = rule.interval;
  if (rule.type == Rule::Type::flag) {
    return "true or false";
  }
  if (rule.type == Rule::Type::text) {
    return rule.choices.empty() ? "a text" : "one of " + coapt::detail::join(rule.choices, ", ");
  }
  if (rule.type == Rule::Type::integer) {
    return interval.high >= IntegerRange{}.high
               ? fmt::format("a whole number >= {}", interval.low)
               : fmt::format("a whole number from {} to {}", interval.low, interval.high);
  }
  std::vector<std::string> limits;
  if (std::isfinite(interval.low)) {
    limits.push_back(fmt::format(" {} {}", interval.open_low ? ">" : ">=", interval.low));
  }
  if (std::isfinite(interval.high)) {
    limits.push_back(fmt::format(" {} {}", interval.open_high ? "<" : "<=", interval.high));
  }
  return fmt::format("a finite number{}", coapt::detail::join(limits, " and"));
}

/// The value that a setting spells, if it has the type of the rule and keeps to it.
inline std::optional<Parameter::Value> interpret(const Setting& setting, const Rule& rule) {
  using Kind = Setting::Kind;
  if (rule.type == Rule::Type::flag) {
    return setting.flag();
  }
  if (rule.type == Rule::Type::text) {  // A number passes for its own spelling, as that of a tag does.
    const bool spelt = setting.kind == Kind::untyped || setting.kind == Kind::string || setting.kind == Kind::number;
    const bool listed = rule.choices.empty() || std::ranges::count(rule.choices, setting.text) > 0;
    return spelt && listed ? std::optional(setting.text) : std::nullopt;
  }
  const double number = setting.number().value_or(std::nan(""));
  if (rule.type == Rule::Type::number) {
    return rule.interval.contains(number) ? std::optional(number) : std::nullopt;
  }
  const bool whole = number == std::floor(number) && std::abs(number + 0.5) < IntegerRange{}.high + 1.0;
  return whole && rule.interval.contains(number) ? std::optional(static_cast<int>(number)) : std::nullopt;
}

}  // namespace detail

COAPT_FUNC int Parameters::integer(const std::string& key, int fallback, IntegerRange range) {
  const Interval interval{static_cast<double>(range.low), static_cast<double>(range.high)};
  return std::get<int>(read(key, {.type = Type::integer, .interval = interval}, fallback));
}

COAPT_FUNC double Parameters::number(const std::string& key, double fallback, const Interval& interval) {
  return std::get<double>(read(key, {.type = Type::number, .interval = interval}, fallback));
}

COAPT_FUNC detail::Parameter::Value Parameters::read(const std::string& key, const detail::Rule& rule,
                                                     const std::optional<detail::Parameter::Value>& fallback,
                                                     std::optional<double> meaning) {
  const auto found = settings_.find(key);
  const detail::Setting setting =
      found != settings_.end() ? found->second : detail::Setting{detail::to_text(fallback.value())};
  const auto value = detail::interpret(meaning ? detail::Setting{detail::to_text(*meaning)} : setting, rule);
  const std::string allowed = detail::describe(rule);
  if (!value) {
    require(found != settings_.end(), "'{}' must be {}, but here its default is {}; set it", key, allowed,
            setting.text);
    const bool quoted = setting.kind == Kind::string || setting.kind == Kind::untyped;
    throw InputError(fmt::format(
        "'{}' (from {}) must be {}, not {}{}{}", key, setting.origin, allowed,
        setting.kind == Kind::string && rule.type != Type::text && !meaning ? "the text " : "",
        quoted ? fmt::format("'{}'", setting.text) : setting.text,
        rule.choices.empty() ? "" : fmt::format("; the nearest is '{}'", detail::nearest(setting.text, rule.choices))));
  }
  declare({key, meaning ? setting.text : *value, fallback, rule.purpose.empty() ? allowed : rule.purpose, rule});
  return *value;
}

COAPT_FUNC const detail::Setting* Parameters::given(const std::string& key) {
  offered_.insert(key);
  const auto found = settings_.find(key);
  return found == settings_.end() ? nullptr : &found->second;
}

COAPT_FUNC std::set<std::string> Parameters::members(const std::string& key) const {
  const std::string prefix = key.empty() ? "" : key + ".";
  std::set<std::string> names;
  for (auto entry = settings_.lower_bound(prefix); entry != settings_.end() && entry->first.starts_with(prefix);
       ++entry) {
    names.insert(entry->first.substr(prefix.size(), entry->first.find('.', prefix.size()) - prefix.size()));
  }
  return names;
}

COAPT_FUNC std::string Parameters::origin(const std::string& key) const {
  const auto found = settings_.contains(key) ? settings_.find(key) : settings_.lower_bound(key + ".");
  return found != settings_.end() && detail::under(found->first, key) ? found->second.origin : "";
}

COAPT_FUNC void Parameters::declare(detail::Parameter parameter) {
  if (closed_) {
    throw Error(fmt::format("the program asked for the parameter '{}' after it started", parameter.key));
  }
  const auto [place, fresh] = places_.try_emplace(parameter.key, declared_.size());
  if (fresh) {
    declared_.push_back(std::move(parameter));
  } else if (declared_[place->second].fallback != parameter.fallback) {
    throw Error(fmt::format("the program gave the parameter '{}' two different defaults", parameter.key));
  }
}

COAPT_FUNC void Parameters::inapplicable(const std::string& key, const std::string& reason) {
  for (const auto& [given, setting] : settings_) {
    require(!detail::under(given, key), "'{}' (from {}) would have no effect: {}", given, setting.origin, reason);
  }
  inapplicable_[key] = reason;
}

COAPT_FUNC bool Parameters::changed(std::string_view key) const {
  return std::ranges::any_of(declared_, [&](const detail::Parameter& parameter) {
    return detail::under(parameter.key, key) && parameter.value != parameter.fallback;
  });
}

COAPT_FUNC bool Parameters::changed(std::initializer_list<std::string_view> keys) const {
  return std::ranges::any_of(keys, [&](std::string_view key) { return changed(key); });
}

COAPT_FUNC void Parameters::close() {
  closed_ = true;
  for (const auto& [given, setting] : settings_) {
    if (places_.contains(given)) {
      continue;
    }
    const auto member = places_.lower_bound(given + ".");
    if (member == places_.end() || !detail::under(member->first, given)) {
      throw InputError(fmt::format("unknown key '{}' (from {}); {}", given, setting.origin, advice(given)));
    }
    require(setting.kind == Kind::empty_group,
            "'{}' (from {}) is a group and takes no value; set a key in it, such as '{}'", given, setting.origin,
            member->first);
  }
}

COAPT_FUNC std::string Parameters::advice(const std::string& given) const {
  std::vector<std::string> keys;
  std::ranges::transform(declared_, std::back_inserter(keys), &detail::Parameter::key);
  for (const auto& key : offered_) {  // a group that was looked for in vain may be misspelt, with the key in it
    std::size_t end = given.find('.');
    for (auto depth = std::ranges::count(key, '.'); depth > 0 && end != std::string::npos; --depth) {
      end = given.find('.', end + 1);
    }
    if (origin(key).empty() && (end == std::string::npos || detail::edit_distance(given.substr(0, end), key) <= 2)) {
      keys.push_back(key + given.substr(std::min(end, given.size())));
    }
  }
  std::string text =
      keys.empty() ? "this program has none" : fmt::format("the nearest is '{}'", detail::nearest(given, keys));
  for (const auto& [key, reason] : inapplicable_) {
    if (detail::edit_distance(given, key) <= 2) {
      text += fmt::format(" ('{}' would have no effect: {})", key, reason);
    }
  }
  return text + "; " + guide_;
}

}  // namespace coapt::driver
