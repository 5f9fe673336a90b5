// The volume within a closed set of facets.
#pragma once

#include <vector>

#include "coapt/fem/quadrature.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::fem {

/// The facets face outward. With a `shift`, one column a node, it is the volume of the mesh displaced by that.
template <CellType Cell>
double enclosed_volume(const Mesh<Cell>& mesh, const std::vector<mesh::Facet>& facets,
                       const Nodal<Cell::dim>& shift = {}) {
  const Vec<Cell::dim> origin = mesh.map(facets.at(0)).corners[0];
  double sum = 0;
  for (const auto facet : facets) {
    auto map = mesh.map(facet);
    for (int a = 0; a < Cell::Facet::nodes; ++a) {
      map.corners[a] -= shift.size() > 0 ? origin - shift.col(mesh.nodes(facet)[a]) : origin;
    }
    for (const auto& [xi, weight] : quadrature<typename Cell::Facet, 2>) {
      sum += weight * map(xi).dot(map.normal(xi)) / Cell::dim;
    }
  }
  return sum;
}

}  // namespace coapt::fem
