// A straight pipe of tetrahedra or hexahedra, and a wall of quadrilaterals for it.
#pragma once

#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/mesh/generators/patches.hpp"

namespace coapt::mesh {
namespace detail {

inline Vec<2> on_circle(int place, int places) {
  const double angle = 2 * std::numbers::pi * place / places;
  return {std::cos(angle), std::sin(angle)};
}

}  // namespace detail

/// Runs along z from the tag "inlet" at zero to "outlet", within "wall". It has 6 `rings` nodes around, which
/// hexahedra round up to a multiple of four, and 18 rings^2 layers tetrahedra.
template <CellType Cell = Tetrahedron>
  requires(Cell::dim == 3)
Mesh<Cell> pipe(double radius, double length, int rings, int layers);

/// The wall of such a pipe, facing outward, between the rims "inlet" and "outlet". Its nodes match the pipe's if it has
/// as many around and along.
inline Surface<Quadrilateral> tube(double radius, double length, int around, int layers) {
  require_positive("the tube's radius", radius);
  require_positive("the tube's length", length);
  require(around >= 3 && layers >= 1 && 1.0 * around * layers < 1e9, "a tube cannot have {} by {} cells", around,
          layers);
  std::vector<Vec<3>> points;
  Connectivity<Quadrilateral> cells;
  for (int node = 0; node < around * (layers + 1); ++node) {
    const int layer = node / around;
    const Vec<2> x = radius * detail::on_circle(node % around, around);
    points.emplace_back(x[0], x[1], length * layer / layers);
    if (const int next = layer * around + (node + 1) % around; layer < layers) {
      cells.push_back({node, next, next + around, node + around});
    }
  }
  Surface<Quadrilateral> result{std::move(points), std::move(cells)};
  result.tag("inlet", [&](const Vec<3>& x) { return x.z() == 0; });
  result.tag("outlet", [&](const Vec<3>& x) { return x.z() > length * (1 - 0.5 / layers); });
  return result;
}

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/generators/pipe.ipp"
#endif
