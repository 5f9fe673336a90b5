// Beams for the tests of structures.
#pragma once

#include <cmath>
#include <vector>

#include "coapt/solid.hpp"

namespace coapt::testing {

using Beam = solid::Shell<Line>;

/// The strip of Sze, Liu and Lo along x, clamped at the origin. Its bending stiffness is 100.
inline Beam cantilever(double length, int segments, double poisson = 0) {
  Beam beam{mesh::segment({0, 0}, {length, 0}, segments),
            {.young = 1.2e6 * (1 - poisson * poisson), .poisson = poisson},
            {.thickness = 0.1, .density = 10}};
  beam.set("start", solid::Clamped{});
  return beam;
}

/// A piece of a spiral in unequal segments, with no supports.
inline Beam spiral() {
  std::vector<Vec<2>> points;
  for (const double angle : {0.0, 0.3, 0.7, 0.9, 1.5, 2.0}) {
    points.emplace_back((1 + angle / 4) * Vec<2>{std::cos(angle), std::sin(angle)});
  }
  return {mesh::polyline(points), {.young = 100, .poisson = 0.3}, {.thickness = 0.2, .density = 1}};
}

template <solid::Structure S>
Vec<2> tip(const S& beam) {
  return beam.displacement().template rightCols<1>();
}

}  // namespace coapt::testing
