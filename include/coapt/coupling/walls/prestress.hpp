// A wall whose mesh is its shape under the pressure at which it was imaged.
#pragma once

#include <string>
#include <vector>

#include "coapt/fem/nodal_areas.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/interface/transfer.hpp"
#include "coapt/solid/shell/any_shell.hpp"

namespace coapt::coupling {

/// Prestresses the wall for the loads that a fluid at rest, at this pressure, hands it from these tags. So it is in
/// balance whichever way its cells face, and whether or not the two meshes match.
template <CellType Skin, CellType Cell>
  requires(Skin::dim + 1 == Cell::dim)
void prestress(solid::AnyShell<Skin>& wall, const fluid::AnyFlow<Cell>& flow, const std::vector<std::string>& tags,
               double pressure) {
  constexpr int dim = Cell::dim;
  const Mesh<Cell>& mesh = flow.reference_mesh();
  require(!tags.empty(), "a wall's prestress needs the tag of the fluid that it bounds");
  std::vector<mesh::Facet> facets;
  for (const std::string& tag : tags) {
    facets.insert(facets.end(), mesh.facets(tag).begin(), mesh.facets(tag).end());
  }
  const auto areas = fem::detail::nodal_areas(mesh, facets);
  std::vector<Vec<dim>> points;
  Nodal<dim> loads(dim, areas.size());
  for (const auto& [node, area] : areas) {
    loads.col(std::ssize(points)) = pressure * area;
    points.push_back(mesh.points()[node]);
  }
  wall.prestress(interfaces::Transfer<dim>(wall.mesh(), points).to_wall(loads));
}

}  // namespace coapt::coupling
