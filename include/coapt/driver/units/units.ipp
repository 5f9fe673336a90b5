// The bodies of what units.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/driver/parameters/spelling.hpp"
#include "coapt/driver/units/units.hpp"
#include "coapt/io/text.hpp"

namespace coapt::driver {

COAPT_FUNC std::string Dimension::text() const {
  std::string result;
  for (const auto& [name, power] : {std::pair{"kg", mass}, {"m", length}, {"s", time}}) {
    if (power != 0) {
      result += fmt::format("{}{}{}", result.empty() ? "" : " ", name, power == 1 ? "" : fmt::format("^{}", power));
    }
  }
  return result.empty() ? "1" : result;
}

COAPT_FUNC double UnitSystem::express(const Quantity& quantity) const {
  return quantity.value / (std::pow(mass, quantity.dimension.mass) * std::pow(length, quantity.dimension.length));
}

namespace detail {

struct NamedUnit {
  std::string_view name;
  Quantity size;
};

inline Quantity named_unit(std::string_view name) {
  using namespace dimensions;
  // NOLINTNEXTLINE(*-avoid-c-arrays): its length is the number of its entries.
  static constexpr NamedUnit known[] = {{"m", {1, length}},
                                        {"cm", {1e-2, length}},
                                        {"mm", {1e-3, length}},
                                        {"um", {1e-6, length}},
                                        {"\u00b5m", {1e-6, length}},
                                        {"\u03bcm", {1e-6, length}},
                                        {"in", {0.0254, length}},
                                        {"s", {1, duration}},
                                        {"sec", {1, duration}},
                                        {"ms", {1e-3, duration}},
                                        {"msec", {1e-3, duration}},
                                        {"min", {60, duration}},
                                        {"h", {3600, duration}},
                                        {"seconds", {1, duration}},
                                        {"milliseconds", {1e-3, duration}},
                                        {"\u00b5L", {1e-9, volume}},
                                        {"\u03bcL", {1e-9, volume}},
                                        {"kg", {1, mass}},
                                        {"g", {1e-3, mass}},
                                        {"mg", {1e-6, mass}},
                                        {"L", {1e-3, volume}},
                                        {"l", {1e-3, volume}},
                                        {"mL", {1e-6, volume}},
                                        {"ml", {1e-6, volume}},
                                        {"cc", {1e-6, volume}},
                                        {"uL", {1e-9, volume}},
                                        {"N", {1, force}},
                                        {"mN", {1e-3, force}},
                                        {"dyn", {1e-5, force}},
                                        {"dyne", {1e-5, force}},
                                        {"Pa", {1, pressure}},
                                        {"mPa", {1e-3, pressure}},
                                        {"kPa", {1e3, pressure}},
                                        {"MPa", {1e6, pressure}},
                                        {"GPa", {1e9, pressure}},
                                        {"Ba", {0.1, pressure}},
                                        {"bar", {1e5, pressure}},
                                        {"mmHg", {133.322387415, pressure}},
                                        {"cmH2O", {98.0665, pressure}},
                                        {"J", {1, force * length}},
                                        {"mJ", {1e-3, force * length}},
                                        {"erg", {1e-7, force * length}},
                                        {"W", {1, force * speed}},
                                        {"mW", {1e-3, force * speed}},
                                        {"Hz", {1, none / duration}},
                                        {"P", {0.1, viscosity}},
                                        {"cP", {1e-3, viscosity}},
                                        {"rad", {1, none}},
                                        {"deg", {0.017453292519943295, none}},
                                        {"1", {1, none}}};
  if (const auto* found = std::ranges::find(known, name, &NamedUnit::name); found != std::end(known)) {
    return found->size;
  }
  std::vector<std::string> names;
  std::ranges::transform(known, std::back_inserter(names),
                         [](const NamedUnit& unit) { return std::string(unit.name); });
  throw InputError(fmt::format("'{}' is not a unit; the nearest is '{}'", name, nearest(name, names)));
}

inline Quantity raised(const Quantity& base, int power) {
  const Dimension dimension = base.dimension.to_the(power);
  require(std::abs(dimension.mass) + std::abs(dimension.length) + std::abs(dimension.time) < 100,
          "the powers in a unit are too high");
  return {std::pow(base.value, power), dimension};
}

/// Of what follows a unit or a bracket, such as "", "3" or "^-5".
inline int power_in(std::string_view text) {
  const auto power = text.empty() ? 1 : io::detail::to_number(text.substr(text.starts_with('^') ? 1 : 0));
  require(power && std::abs(*power) <= 9 && *power == std::trunc(*power), "'{}' is not a power from -9 to 9", text);
  return static_cast<int>(*power);
}

/// Such as "cm", "cm^-5" or "m3".
inline Quantity unit_factor(std::string_view word) {
  const std::size_t end = word == "1" ? word.size() : word.find_last_not_of("^-0123456789") + 1;
  const Quantity base = named_unit(word.substr(0, end));
  return raised(base, power_in(word.substr(end)));
}

COAPT_FUNC std::string plain_spelling(std::string text) {
  for (const auto& [from, to] : {std::pair<std::string_view, const char*>{"\u00b7", " "},
                                 {"\u22c5", " "},
                                 {"\u00a0", " "},
                                 {"[", "("},
                                 {"]", ")"},
                                 {"**", "^"},
                                 {"*", " "},
                                 {".", " "},
                                 {"mm Hg", "mmHg"},
                                 {"\u207b", "-"},
                                 {"\u00b9", "1"},
                                 {"\u00b2", "2"},
                                 {"\u00b3", "3"},
                                 {"\u2074", "4"},
                                 {"\u2075", "5"}}) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at)) {
      text.replace(at, from.size(), to);
    }
  }
  return text;
}

/// Reads units up to a closing bracket or the end, and leaves that in `rest`.
// NOLINTNEXTLINE(misc-no-recursion): brackets nest, and a unit is short
inline Quantity unit_product(std::string_view& rest, std::string_view whole) {
  Quantity result;
  int factors = 0;
  bool divided = false;
  for (rest = io::detail::trim(rest); !rest.empty() && rest[0] != ')'; rest = io::detail::trim(rest), ++factors) {
    const bool divides = rest[0] == '/';
    require(divides || !divided, "it is not clear what the slash in '{}' divides by; put that in brackets", whole);
    divided = divides;
    rest = io::detail::trim(rest.substr(divides ? 1 : 0));
    require(!rest.empty() && rest[0] != '/' && rest[0] != ')' && (!divides || factors > 0), "'{}' lacks a unit", whole);
    Quantity factor;
    const bool bracketed = rest[0] == '(';
    if (bracketed) {
      rest.remove_prefix(1);
      factor = unit_product(rest, whole);
      require(!rest.empty(), "a bracket in '{}' is not closed", whole);
      rest.remove_prefix(1);
    }
    const std::string_view word = rest.substr(0, rest.find_first_of(" /()"));
    rest.remove_prefix(word.size());
    factor = raised(bracketed ? raised(factor, power_in(word)) : unit_factor(word), divides ? -1 : 1);
    result = {result.value * factor.value, result.dimension * factor.dimension};
  }
  require(factors > 0, "'{}' lacks a unit", whole);
  return result;
}

}  // namespace detail

COAPT_FUNC Quantity parse_unit(std::string_view given) {
  require(given.size() <= 100, "'{:.20}...' is too long to be a unit", given);
  const std::string text = detail::plain_spelling(std::string(given));
  std::string_view rest = text;
  const Quantity result = detail::unit_product(rest, given);
  require(rest.empty(), "a bracket in '{}' was never opened", given);
  return result;
}

COAPT_FUNC std::optional<Quantity> unit_or_none(std::string_view text) {
  try {
    return parse_unit(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

namespace detail {

COAPT_FUNC std::optional<std::pair<double, std::string_view>> split_quantity(std::string_view text) {
  const auto parts = io::detail::split_number(io::detail::trim(text));
  if (!parts || !std::isfinite(parts->first)) {
    return std::nullopt;
  }
  return std::pair{parts->first, io::detail::trim(parts->second)};
}

}  // namespace detail

COAPT_FUNC Quantity parse_quantity(std::string_view text) {
  const auto parts = detail::split_quantity(text);
  if (!parts || parts->second.starts_with('/')) {
    return parse_unit(text);
  }
  require(!parts->second.starts_with(','), "'{}' has a comma in its number; write a decimal point, and no groups",
          text);
  const Quantity unit = parse_unit(parts->second);
  return {parts->first * unit.value, unit.dimension};
}

}  // namespace coapt::driver
