// The two cantilevers of Sze, Liu and Lo (2004), Finite Elements in Analysis and Design 40, 1551.
// Each gives the worst relative error of the tip's displacement over twenty equal steps of the load.
#pragma once

#include <algorithm>
#include <array>
#include <numbers>

#include "solid/beams.hpp"

namespace coapt::testing {

inline double end_shear_error(int segments) {
  constexpr std::array back{0.026, 0.103, 0.224, 0.381, 0.563, 0.763, 0.971, 1.184, 1.396, 1.604,
                            1.807, 2.002, 2.190, 2.370, 2.541, 2.705, 2.861, 3.010, 3.151, 3.286};
  constexpr std::array up{0.663, 1.309, 1.922, 2.493, 3.015, 3.488, 3.912, 4.292, 4.631, 4.933,
                          5.202, 5.444, 5.660, 5.855, 6.031, 6.190, 6.335, 6.467, 6.588, 6.698};
  Beam beam = cantilever(10, segments);
  beam.set("end", solid::Force{[](double fraction) { return Vec<2>{0, 4 * fraction}; }});
  double worst = 0;
  for (int k = 0; k < 20; ++k) {
    solid::solve_static(beam, (k + 1) / 20.0);
    const Vec<2> published{-back[k], up[k]};
    worst = std::max(worst, (tip(beam) - published).norm() / published.norm());
  }
  return worst;
}

/// The beam rolls up into a circle, so the answer is exact.
inline double end_moment_error(int segments) {
  constexpr double length = 12;
  constexpr double turn = 2 * std::numbers::pi;
  Beam beam = cantilever(length, segments);
  beam.set("end", solid::Moment{[](double fraction) { return fraction * turn * 100 / length; }});
  double worst = 0;
  for (int k = 1; k <= 20; ++k) {
    solid::solve_static(beam, k / 20.0);
    const double angle = turn * k / 20;
    const Vec<2> exact = length / angle * Vec<2>{std::sin(angle) - angle, 1 - std::cos(angle)};
    worst = std::max(worst, (tip(beam) - exact).norm() / exact.norm());
  }
  return worst;
}

}  // namespace coapt::testing
