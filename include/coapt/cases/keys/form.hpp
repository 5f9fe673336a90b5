// The terms in which the keys of a case file are declared.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/driver/parameters/parameters.hpp"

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

Form value(Rule rule, std::optional<Value> fallback = {});

/// Its reader gives the dimension, which often differs between 2D and 3D.
Form number(const driver::Interval& interval = driver::finite, std::optional<double> fallback = {});

Form integer(const driver::Interval& interval, int fallback);

inline Form flag(std::optional<bool> fallback = {}) { return value({.type = Rule::Type::flag}, fallback); }

inline Form text(const std::optional<std::string>& fallback = {}) { return value({}, fallback); }

Form choice(std::vector<std::string> choices, const std::optional<std::string>& fallback = {});

/// It has no fixed default, and yet may be left out, at least in some cases.
Form maybe(Form form);

inline Form shared() { return maybe(make(Shape::shared)); }

Form group(std::vector<Key> members, std::vector<std::string> one_of = {});

/// A group in which `key` names one of the variants, whose members it has besides the common ones.
Form chosen_by(const std::string& key, std::vector<Key> common, std::vector<Key> variants);

inline Form named(const Form& member) { return make(Shape::named, {{"", member}}); }

Form list(const Form& item, int fewest = 0, int most = 0);

/// It may be left out if the first may.
Form either(const std::vector<Form>& alternatives);

inline Form one_or_more(const Form& item) { return either({item, list(item)}); }

Form titled(std::string title, Form form);

inline Partner with(std::string name, std::string reason) { return {std::move(name), true, std::move(reason)}; }

inline Partner without(std::string name, std::string reason) { return {std::move(name), false, std::move(reason)}; }

}  // namespace forms

}  // namespace coapt::cases::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/cases/keys/form.ipp"
#endif
