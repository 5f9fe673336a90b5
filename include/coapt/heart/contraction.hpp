// How the elastance of a chamber of the heart rises and falls in a beat.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace coapt::heart {

enum class Chamber : std::uint8_t { ventricle, atrium };

/// The share of a beat in which the atrium contracts. The beat starts with that, and the ventricle follows it.
inline constexpr double atrial_systole = 0.17;

/// From zero to one, at a share of the beat. An atrium's is the square of a sine, and a ventricle's the product of two
/// Hill functions, as in Mynard et al. (2012).
inline double activation(Chamber chamber, double phase) {
  if (chamber == Chamber::atrium) {
    return std::pow(std::sin(std::numbers::pi * std::min(1.0, (phase - std::floor(phase)) / atrial_systole)), 2);
  }
  const auto hills = [](double s) {
    return (1 - 1 / (1 + std::pow(s / 0.269, 1.32))) / (1 + std::pow(s / 0.452, 27.4));
  };
  static const double peak = [&] {
    double most = 0;
    for (int k = 0; k < 20000; ++k) {
      most = std::max(most, hills(k / 20000.0));
    }
    return most;
  }();
  return hills(phase - atrial_systole - std::floor(phase - atrial_systole)) / peak;
}

/// An elastance as a function of time.
struct Contraction {
  Chamber chamber = Chamber::ventricle;
  double least = 0;
  double greatest = 0;
  double period = 0;

  [[nodiscard]] double operator()(double time) const {
    return std::lerp(least, greatest, activation(chamber, time / period));
  }
};

}  // namespace coapt::heart
