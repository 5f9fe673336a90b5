// Units such as "mmHg s/mL", and the systems that plain numbers may be in.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "coapt/core/error.hpp"

namespace coapt::driver {

/// Powers of mass, length and time.
struct Dimension {
  int mass = 0;
  int length = 0;
  int time = 0;

  [[nodiscard]] constexpr Dimension to_the(int power) const { return {power * mass, power * length, power * time}; }
  constexpr Dimension operator*(Dimension other) const {
    return {mass + other.mass, length + other.length, time + other.time};
  }
  constexpr Dimension operator/(Dimension other) const { return *this * other.to_the(-1); }
  friend bool operator==(Dimension, Dimension) = default;

  /// As a unit of the SI, such as "kg m^-1 s^-2".
  [[nodiscard]] std::string text() const;
};

namespace dimensions {

inline constexpr Dimension none{};
inline constexpr Dimension mass{.mass = 1};
inline constexpr Dimension length{.length = 1};
inline constexpr Dimension duration{.time = 1};
inline constexpr Dimension volume = length.to_the(3);
inline constexpr Dimension speed = length / duration;
inline constexpr Dimension density = mass / volume;
inline constexpr Dimension force = mass * speed / duration;
inline constexpr Dimension pressure = force / length.to_the(2);
inline constexpr Dimension viscosity = pressure * duration;

}  // namespace dimensions

struct Quantity {
  double value = 1;  ///< in the SI
  Dimension dimension{};
};

/// The size of its unit of mass in kilograms, and of length in metres. Time is in seconds.
struct UnitSystem {
  std::string_view name;
  double mass = 1;
  double length = 1;
  std::string_view length_name;

  [[nodiscard]] double express(const Quantity& quantity) const;
};

inline constexpr std::array unit_systems{UnitSystem{"si", 1, 1, "m"}, UnitSystem{"cgs", 1e-3, 1e-2, "cm"},
                                         UnitSystem{"mmgs", 1e-3, 1e-3, "mm"}};

/// Units side by side multiply. A slash divides by the next one, or by those in the brackets that follow it.
Quantity parse_unit(std::string_view given);

namespace detail {

/// With plain characters for superscripts, dots and the like.
std::string plain_spelling(std::string text);

/// The number that `text` starts with, and what follows it.
std::optional<std::pair<double, std::string_view>> split_quantity(std::string_view text);

}  // namespace detail

/// Empty if the text is no unit.
std::optional<Quantity> unit_or_none(std::string_view text);

/// A number and a unit, such as "80 mmHg"; or a unit alone.
Quantity parse_quantity(std::string_view text);

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/units/units.ipp"
#endif
