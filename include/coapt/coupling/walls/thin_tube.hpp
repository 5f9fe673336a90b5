// What the theory of a thin elastic tube says of long pressure waves in it.
#pragma once

#include <cmath>
#include <numbers>

namespace coapt::coupling {

struct ThinTube {
  double radius = 0;
  double thickness = 0;
  double young = 0;
  double fluid_density = 0;

  /// Of Moens and Korteweg, for a wall that bears no tension along the tube.
  [[nodiscard]] double wave_speed() const { return std::sqrt(young * thickness / (2 * fluid_density * radius)); }

  /// The pressure of such a wave over its flow rate. An outlet with this resistance does not reflect it.
  [[nodiscard]] double impedance() const { return fluid_density * wave_speed() / (std::numbers::pi * radius * radius); }
};

}  // namespace coapt::coupling
