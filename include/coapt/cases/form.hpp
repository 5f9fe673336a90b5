// The terms in which the keys of a case file are declared.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/driver/parameters.hpp"

namespace coapt::cases::detail {

using driver::detail::Rule;
using Value = driver::detail::Parameter::Value;

enum class Shape : std::uint8_t {
  value,   ///< It keeps to a rule.
  shared,  ///< It is a value whose rule is stated where it is read from driver::Parameters, as programs do.
  group,   ///< Its parts are its members.
  named,   ///< It is a group whose names are the user's, and each member is like its one part.
  list,    ///< Each item is like its one part.
  either   ///< It is any one of its parts.
};

struct Key;

/// What may stand under a key.
struct Form {
  Shape shape = Shape::value;
  bool required = true;
  bool quantity = false;  ///< whether a text with a unit may stand for its number
  Rule rule{};
  std::optional<Value> fallback{};
  std::vector<Key> parts;
  std::vector<Key> variants;          ///< the further members of a group, by the choice in its first
  std::vector<std::string> one_of{};  ///< the members of which a group needs at least one
  std::pair<int, int> sizes{};        ///< the fewest and the most items of a list, unless they are zero
  std::string title{};                ///< under which the schema defines it once for all its uses
};

/// Another member of the group, which must be given or must be absent for a key to have an effect.
struct Partner {
  std::string name{};
  bool wanted = false;
  std::string reason{};
};

struct Key {
  std::string name;
  Form form;
  std::string help{};  ///< which an editor shows
  Partner partner{};
};

namespace forms {

inline Form make(Shape shape, std::vector<Key> parts = {}) { return {.shape = shape, .parts = std::move(parts)}; }

inline Form value(Rule rule, std::optional<Value> fallback = {}) {
  return {.required = !fallback, .rule = std::move(rule), .fallback = std::move(fallback)};
}

/// Its reader gives the dimension, which often differs between 2D and 3D.
inline Form number(const driver::Interval& interval = driver::finite, std::optional<double> fallback = {}) {
  Form form = value({.type = Rule::Type::number, .interval = interval}, fallback);
  form.quantity = true;
  return form;
}

inline Form integer(const driver::Interval& interval, int fallback) {
  return value({.type = Rule::Type::integer, .interval = interval}, fallback);
}

inline Form flag(std::optional<bool> fallback = {}) { return value({.type = Rule::Type::flag}, fallback); }

inline Form text(const std::optional<std::string>& fallback = {}) { return value({}, fallback); }

inline Form choice(std::vector<std::string> choices, const std::optional<std::string>& fallback = {}) {
  return value({.choices = std::move(choices)}, fallback);
}

/// It has no fixed default, and yet may be left out, at least in some cases.
inline Form maybe(Form form) {
  form.required = false;
  return form;
}

inline Form shared() { return maybe(make(Shape::shared)); }

inline Form group(std::vector<Key> members, std::vector<std::string> one_of = {}) {
  Form form = make(Shape::group, std::move(members));
  form.one_of = std::move(one_of);
  return form;
}

/// A group in which `key` names one of the variants, whose members it has besides the common ones.
inline Form chosen_by(const std::string& key, std::vector<Key> common, std::vector<Key> variants) {
  std::vector<std::string> names(variants.size());
  std::ranges::transform(variants, names.begin(), &Key::name);
  common.insert(common.begin(), {key, choice(names)});
  Form form = group(std::move(common));
  form.variants = std::move(variants);
  return form;
}

inline Form named(const Form& member) { return make(Shape::named, {{"", member}}); }

inline Form list(const Form& item, int fewest = 0, int most = 0) {
  Form form = make(Shape::list, {{"", item}});
  form.sizes = {fewest, most};
  return form;
}

/// It may be left out if the first may.
inline Form either(const std::vector<Form>& alternatives) {
  Form form = make(Shape::either);
  std::ranges::for_each(alternatives, [&](const Form& one) { form.parts.push_back({"", one}); });
  form.required = alternatives[0].required;
  return form;
}

inline Form one_or_more(const Form& item) { return either({item, list(item)}); }

inline Form titled(std::string title, Form form) {
  form.title = std::move(title);
  return form;
}

inline Partner with(std::string name, std::string reason) { return {std::move(name), true, std::move(reason)}; }

inline Partner without(std::string name, std::string reason) { return {std::move(name), false, std::move(reason)}; }

}  // namespace forms

}  // namespace coapt::cases::detail
