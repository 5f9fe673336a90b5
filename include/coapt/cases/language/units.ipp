// The bodies of what units.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/cases/language/units.hpp"
#include "coapt/driver/parameters/spelling.hpp"
#include "coapt/io/text.hpp"

namespace coapt::cases {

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
  throw InputError(fmt::format("'{}' is not a unit; the nearest is '{}'", name, driver::detail::nearest(name, names)));
}

/// Such as "cm", "cm^-5" or "m3".
inline Quantity unit_factor(std::string_view word) {
  std::size_t end = word == "1" ? word.size() : word.find_last_not_of("^-0123456789") + 1;
  const Quantity base = named_unit(word.substr(0, end));
  end += word.substr(end).starts_with('^') ? 1 : 0;
  const auto power = end == word.size() && !word.ends_with('^') ? 1 : io::detail::to_number(word.substr(end));
  require(power && std::abs(*power) <= 9, "'{}' does not end in a power from -9 to 9", word);
  return {std::pow(base.value, *power), base.dimension.to_the(static_cast<int>(*power))};
}

inline std::string plain_spelling(std::string text) {
  for (const auto& [from, to] : {std::pair<std::string_view, const char*>{"\u00b7", " "},
                                 {"\u22c5", " "},
                                 {"\u00a0", " "},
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

}  // namespace detail

COAPT_FUNC Quantity parse_unit(std::string_view given) {
  require(given.size() <= 100, "'{:.20}...' is too long to be a unit", given);
  const std::string text = detail::plain_spelling(std::string(given));
  Quantity result;
  for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
    end = text.find('/', start);
    std::string_view part = io::detail::trim(std::string_view(text).substr(start, end - start));
    const bool bracketed = part.starts_with('(') && part.ends_with(')');
    part = bracketed ? io::detail::trim(part.substr(1, part.size() - 2)) : part;
    require(!part.empty(), "'{}' lacks a unit", given);
    require(start == 0 || bracketed || part.find(' ') == std::string_view::npos,
            "it is not clear what the slash in '{}' divides by; put that in brackets", given);
    const int power = start == 0 ? 1 : -1;
    while (!part.empty()) {
      const std::string_view word = part.substr(0, part.find(' '));
      const Quantity factor = detail::unit_factor(word);
      result = {result.value * std::pow(factor.value, power), result.dimension * factor.dimension.to_the(power)};
      part = io::detail::trim(part.substr(word.size()));
    }
  }
  return result;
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

}  // namespace coapt::cases
