// The beat of the tube in isovolumetric: when its valves are open, its target pressure, and the motion of its wall.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace phases {

inline constexpr double period = 0.15;
inline constexpr double sixth = period / 6;  // both valves are shut in the second sixth and in the fifth

enum class Phase : std::uint8_t { ejection, relaxation, filling, contraction };

/// Of the step that ends at a time.
inline Phase at(double time) {
  const int index = static_cast<int>(std::max(0.0, time / sixth - 1e-6)) % 6;
  return index % 5 == 0 ? Phase::ejection
                        : (index == 1 ? Phase::relaxation : (index == 4 ? Phase::contraction : Phase::filling));
}

/// As a share of the outlet's pressure. While both valves are shut it falls or rises between 5 and 95 %.
inline double target(double time) {
  const double ramp = 0.45 * std::cos(std::numbers::pi * (time / sixth - std::floor(time / sixth - 1e-6)));
  const Phase phase = at(time);
  if (phase == Phase::relaxation || phase == Phase::contraction) {
    return phase == Phase::relaxation ? 0.5 + ramp : 0.5 - ramp;
  }
  return phase == Phase::ejection ? 1 : 0;
}

/// A sine wave, which keeps only the share `residual` of its speed while both valves are shut.
inline double swelling(double time, double residual) {
  const double wave = -std::sin(2 * std::numbers::pi * time / period);
  return std::lerp(std::clamp(wave, -std::sqrt(0.75), std::sqrt(0.75)), wave, residual);
}

}  // namespace phases
