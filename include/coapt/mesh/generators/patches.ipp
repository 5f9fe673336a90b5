// The bodies of what patches.hpp declares.
#pragma once

#include <cmath>
#include <numbers>

#include "coapt/mesh/generators/patches.hpp"

namespace coapt::mesh {

/// The faces of a cube, cut at equal angles.
COAPT_FUNC Surface<Triangle> sphere(const Vec<3>& centre, double radius, int divisions) {
  require_positive("the radius of a sphere", radius);
  const auto face = [&](int k) {
    return patch<Triangle>({divisions, divisions}, [&](double u, double v) {
      Vec<3> x;
      x[k % 3] = 1;
      x[(k + 1 + k / 3) % 3] = std::tan(std::numbers::pi / 2 * (u - 0.5));
      x[(k + 2 - k / 3) % 3] = std::tan(std::numbers::pi / 2 * (v - 0.5));
      return Vec<3>((k < 3 ? 1 : -1) * x.normalized());
    });
  };
  const Surface<Triangle> unit =
      welded(join(join(join(face(0), face(1)), join(face(2), face(3))), join(face(4), face(5))), 1e-9);
  double volume = 0;
  for (int cell = 0; cell < unit.cell_count(); ++cell) {
    volume += unit.map(cell).normal().dot(unit.map(cell).centre()) / 6;
  }
  std::vector<Vec<3>> points = unit.points();
  std::ranges::for_each(points,
                        [&](Vec<3>& x) { x = centre + radius * std::cbrt(4 * std::numbers::pi / 3 / volume) * x; });
  return {std::move(points), unit.cells()};
}

COAPT_FUNC Mixed mixed(std::vector<Vec<3>> points, Connectivity<Triangle> triangles,
                       const Connectivity<Quadrilateral>& quadrilaterals) {
  std::vector<std::array<int, 2>> pairs;
  for (const auto [a, b, c, d] : quadrilaterals) {
    const int first = static_cast<int>(triangles.size());
    pairs.push_back({first, first + 1});
    triangles.push_back({a, b, c});
    triangles.push_back({a, c, d});
  }
  return {{std::move(points), std::move(triangles)}, std::move(pairs)};
}

}  // namespace coapt::mesh
