// Sheets that stay where they are put, in a duct of blood.
#pragma once

#include <functional>

#include "coapt/fluid.hpp"
#include "coapt/mesh.hpp"
#include "coapt/solid.hpp"

namespace sheets {

using namespace coapt;
constexpr fluid::Newtonian blood{.density = 1.06, .viscosity = 0.035};

/// The surface x = at(y, z) across the unit square or cube, from y = bottom to top. Its front is towards greater x.
template <int Dim>
auto across(const std::function<double(double, double)>& at, int divisions, double top = 1, double bottom = 0) {
  if constexpr (Dim == 2) {
    auto line = mesh::segment({0, bottom}, {0, top}, divisions);
    auto points = line.points();
    std::ranges::for_each(points, [&](Vec<2>& x) { x.x() = at(x.y(), 0); });
    line.move_to(points);
    return line;
  } else {
    return mesh::patch<Triangle>({divisions, divisions}, [&](double share, double z) {
      const double y = std::lerp(bottom, top, share);
      return Vec<3>(at(y, z), y, z);
    });
  }
}

/// Too heavy to move.
template <CellType Cell, int Dim>
auto heavy(const Mesh<Cell, Dim>& surface, double thickness = 0.01) {
  return solid::Shell{
      surface, solid::SaintVenantKirchhoff{1e9, 0.3}, {.thickness = thickness, .density = 1e8 / thickness}};
}

/// From a reservoir on the left to the open on the right, between walls without friction.
template <CellType Cell>
fluid::NavierStokes<Cell> duct(const Mesh<Cell>& grid, double pressure) {
  fluid::NavierStokes<Cell> flow{grid, blood};
  for (const auto& [tag, facets] : grid.tags()) {
    if (tag != "left" && tag != "right") {
      flow.set(tag, fluid::Symmetry{});
    }
  }
  flow.set("left", fluid::TotalPressure{pressure});
  return flow;
}

}  // namespace sheets
