// Surfaces in space: the meshes of shells.
#pragma once

#include <array>
#include <concepts>
#include <utility>
#include <vector>

#include "coapt/mesh/editing/join.hpp"
#include "coapt/mesh/grids.hpp"

namespace coapt::mesh {

template <CellType Cell>
  requires(Cell::dim == 2)
using Surface = Mesh<Cell, 3>;

/// The image of a plane mesh, with its tags. Its normal is the cross product of the map's two derivatives.
template <CellType Cell, std::invocable<double, double> Map>
Surface<Cell> patch(const Mesh<Cell>& plane, const Map& at) {
  std::vector<Vec<3>> points;
  for (const Vec<2>& x : plane.points()) {
    points.emplace_back(at(x.x(), x.y()));
  }
  Surface<Cell> result{std::move(points), plane.cells()};
  for (const auto& [name, facets] : plane.tags()) {
    result.tag(name, facets);
  }
  return result;
}

/// The image of a grid on the unit square. Tags: `left` and `right` at u = 0 and 1, `bottom` and `top` at v = 0 and 1.
template <CellType Cell, std::invocable<double, double> Map>
Surface<Cell> patch(const std::array<int, 2>& divisions, const Map& at) {
  return patch(rectangle<Cell>({0, 0}, {1, 1}, divisions), at);
}

/// 12 `divisions`^2 triangles that face outward. Their corners lie just outside the sphere, so that they enclose its
/// volume.
Surface<Triangle> sphere(const Vec<3>& centre, double radius, int divisions);

/// A surface of triangles and quadrilaterals, held as triangles so that all but a shell's elements see one kind of
/// cell.
struct Mixed {
  Surface<Triangle> triangles;
  std::vector<std::array<int, 2>> pairs;  ///< of triangles that share an edge and stand for one quadrilateral
};

/// The triangles keep their numbers, and the halves of the quadrilaterals follow.
Mixed mixed(std::vector<Vec<3>> points, Connectivity<Triangle> triangles,
            const Connectivity<Quadrilateral>& quadrilaterals);

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/generators/patches.ipp"
#endif
