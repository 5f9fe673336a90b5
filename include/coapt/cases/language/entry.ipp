// The bodies of what entry.hpp declares.
#pragma once

#include <algorithm>
#include <cctype>
#include <set>
#include <string_view>

#include "coapt/cases/language/entry.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/driver/parameters/spelling.hpp"

namespace coapt::cases::detail {

COAPT_FUNC void Entry::refuse(std::string_view reason) const {
  const std::string origin = keys().origin(key_);
  throw InputError(fmt::format("'{}' (from {}): {}", key_, origin.empty() ? context_->file.string() : origin, reason));
}

COAPT_FUNC void Entry::require_one_rank(std::string_view model) const {
  if (context_->cluster != nullptr) {
    refuse(
        fmt::format("{} does not run under mpirun, which covers flows, resistive valves and structures that are "
                    "immersed by the sealed method; start the case without it, and give it --threads",
                    model));
  }
}

COAPT_FUNC void Entry::check_relations() const {
  const std::vector<const Form*> all = forms();
  for (const Form* form : all) {
    if (!form->one_of.empty() && (key_.empty() || is_group())) {
      need_one_of(form->one_of);
    }
    for (const Key& member : form->parts) {
      if (const Partner& partner = member.partner;
          !partner.name.empty() && (*this)[partner.name].given() != partner.wanted) {
        (*this)[member.name].forbid(partner.reason);
      }
    }
  }
  for (const auto& member : keys().members(key_)) {
    if (!all.empty() && !member.empty()) {  // An empty name at the top would be this entry again.
      (*this)[member].check_relations();
    }
  }
}

COAPT_FUNC void Entry::note_if_steady() const {
  if (context_->steady && given()) {
    context_->notices.push_back(fmt::format("'{}' has no effect on a steady state", key_));
  }
}

COAPT_FUNC std::vector<Entry> Entry::items() const {
  need_if_required();
  if (!is_list()) {
    return given() ? std::vector{*this} : std::vector<Entry>{};
  }
  keys().declare({key_, driver::detail::Container::list});
  std::vector<Entry> result;
  for (std::size_t k = 0, size = keys().members(key_).size(); k < size; ++k) {
    if (!result.emplace_back((*this)[std::to_string(k)]).given()) {
      refuse(fmt::format("the list has no item {}", k));
    }
  }
  return result;
}

COAPT_FUNC std::vector<Entry> Entry::members() const {
  std::vector<Entry> result;
  for (const auto& member : present() ? keys().members(key_) : std::set<std::string>{}) {
    result.push_back((*this)[member]);
  }
  return result;
}

COAPT_FUNC bool Entry::present() const {
  need_if_required();
  if (given() && !is_group()) {
    refuse(fmt::format("must be a group in braces, not {}", setting()->text));
  }
  if (given()) {
    keys().declare({key_, driver::detail::Container::group});
  }
  return given();
}

COAPT_FUNC int Entry::place(const std::optional<std::string>& fallback) const {
  const auto& choices = value_form(Type::text).rule.choices;
  return static_cast<int>(std::ranges::find(choices, text(fallback)) - choices.begin());
}

COAPT_FUNC double Entry::quantity(Dimension dimension, std::optional<double> fallback) const {
  std::optional<double> meaning;
  if ((is(Kind::string) || is(Kind::untyped)) && !setting()->number()) {
    const std::string& spelt = setting()->text;
    const auto parts = split_quantity(spelt);
    const bool bare = parts && parts->second.empty();
    meaning = bare ? parts->first : express(blame([&] { return parse_quantity(spelt); }), dimension, spelt);
  }
  return std::get<double>(read(Type::number, fallback, meaning));
}

COAPT_FUNC double Entry::express(const Quantity& quantity, Dimension dimension, std::string_view spelt) const {
  if (quantity.dimension != dimension) {
    refuse(fmt::format("'{}' is in {}, but this needs {}", spelt, quantity.dimension.text(), dimension.text()));
  }
  if (!context_->units && (dimension.mass != 0 || dimension.length != 0)) {
    refuse(fmt::format(
        R"('{}' has a unit, so the case must say which its plain numbers, its meshes and its results are in: )"
        R"(add "units": "si", "cgs" or "mmgs")",
        spelt));
  }
  return context_->units.value_or(UnitSystem{}).express(quantity);
}

COAPT_FUNC std::vector<Entry> Entry::components(int size) const {
  need();
  std::vector<Entry> parts = items();
  if (!is_list() || std::ssize(parts) != size) {
    refuse(fmt::format("must be a list of {} values, one for each axis{}", size,
                       is_group() ? "; a name cannot hold a dot" : ""));
  }
  return parts;
}

COAPT_FUNC std::filesystem::path Entry::path() const {
  const std::string spelt = text();
  std::filesystem::path result = context_->file.parent_path() / spelt;
  std::error_code ignored;
  if (!std::filesystem::exists(result, ignored)) {  // as it may have been typed on Windows
    std::string turned = spelt;
    std::ranges::replace(turned, '\\', '/');
    result = context_->file.parent_path() / turned;
  }
  if (!std::filesystem::is_regular_file(result, ignored)) {
    refuse(fmt::format("there is no file {}; a relative path starts at the case file", result.string()));
  }
  keys().reads(result);
  context_->checksums[key_] = blame([&] { return io::detail::file_checksum(result); });
  return result;
}

COAPT_FUNC Entry Entry::parent() const {
  return Entry(*context_, key_.find('.') == std::string::npos ? "" : key_.substr(0, key_.rfind('.')));
}

COAPT_FUNC void Entry::need_one_of(const std::vector<std::string>& names) const {
  std::vector<std::string> wanted;
  std::string hint;
  for (const auto& name : names) {
    if ((*this)[name].given()) {
      return;
    }
    wanted.push_back((*this)[name].key_);
    for (const auto& other : keys().members(key_)) {
      if (driver::detail::edit_distance(other, name) <= (name.size() > 4 ? 2 : 1)) {
        hint = fmt::format(", but has '{}'", (*this)[other].key_);
      }
    }
  }
  if (setting() != nullptr && !is_group() && !is_list()) {
    refuse(fmt::format("must be a group with a key '{}', not {}", names[0], setting()->text));
  }
  throw InputError(
      fmt::format("{} needs the key '{}'{}", context_->file.string(), coapt::detail::join(wanted, "' or '"), hint));
}

/// All that the key may be, with its own declaration first. There are none if it is not declared.
COAPT_FUNC std::vector<const Form*> Entry::forms() const {
  std::vector<const Form*> found;
  Entry(*context_).descend(*context_->form, key_.empty() ? "" : key_ + ".", found);
  return found;
}

/// This entry has the form, and `path` leads from it to the key whose forms are sought. A dot ends each name.
COAPT_FUNC void Entry::descend(const Form& form, const std::string& path, std::vector<const Form*>& found) const {
  const std::string next = path.substr(0, path.find('.'));
  if (path.empty()) {
    found.push_back(&form);
  }
  for (const Key& part : form.parts) {
    const bool item = form.shape == Shape::list && std::isdigit(static_cast<unsigned char>(next[0])) != 0;
    if (form.shape == Shape::either) {
      descend(part.form, path, found);
    } else if (!path.empty() && (item || form.shape == Shape::named || (!next.empty() && part.name == next))) {
      (*this)[next].descend(part.form, path.substr(next.size() + 1), found);
    }
  }
  for (const Key& variant : form.variants) {
    if (const auto* chosen = (*this)[form.parts[0].name].setting(); chosen != nullptr && chosen->text == variant.name) {
      descend(variant.form, path, found);
    }
  }
}

COAPT_FUNC const Form* Entry::find_value(Type type) const {
  const std::vector<const Form*> all = forms();
  const auto found = std::ranges::find_if(
      all, [&](const Form* form) { return form->shape == Shape::value && form->rule.type == type; });
  return found == all.end() ? nullptr : *found;
}

COAPT_FUNC const Form& Entry::value_form(Type type) const {
  if (const Form* form = find_value(type)) {
    return *form;
  }
  throw Error(fmt::format("the key '{}' is read as what cases/keys.hpp does not declare it to be", key_));
}

COAPT_FUNC void Entry::need_if_required() const {
  const std::vector<const Form*> all = forms();
  if (all.empty()) {
    throw Error(fmt::format("the key '{}' is read, but cases/keys.hpp does not declare it", key_));
  }
  if (all[0]->required) {
    need();
  }
}

COAPT_FUNC Value Entry::read(Type type, const std::optional<Value>& computed, std::optional<double> meaning) const {
  const Form& form = value_form(type);
  if (computed && (form.required || form.fallback)) {
    throw Error(fmt::format("the key '{}' is read with a default that its declaration leaves no room for", key_));
  }
  const std::optional<Value>& fallback = computed ? computed : form.fallback;
  if (!fallback) {
    need();
  } else if (const Entry group = parent(); !given() && group.setting() != nullptr && group.setting()->flag() &&
                                           group.find_value(Type::flag) != nullptr) {
    return *fallback;  // The group is recorded as `true`, which cannot hold its defaults.
  }
  if (is_group() && !is(Kind::empty_group)) {
    refuse(fmt::format("must be {}, not a group, which a dot in a name makes too", describe(form.rule)));
  }
  return keys().read(key_, form.rule, fallback, meaning);
}

}  // namespace coapt::cases::detail
