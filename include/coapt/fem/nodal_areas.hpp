// The area of some facets, shared out among their nodes.
#pragma once

#include <map>
#include <span>

#include "coapt/fem/integrate.hpp"

namespace coapt::fem::detail {

/// By node, the integral of its shape function times the outward normal. That is its weight in a flux, and the force
/// on it of a unit pressure.
template <CellType Cell>
std::map<int, Vec<Cell::dim>> nodal_areas(const Mesh<Cell>& mesh, std::span<const mesh::Facet> facets) {
  std::map<int, Vec<Cell::dim>> areas;
  for (const auto facet : facets) {
    for_each_point(mesh, facet, [&](const FacetPoint<Cell>& point) {
      for (int a = 0; a < point.size; ++a) {
        areas.try_emplace(point.nodes[a], Vec<Cell::dim>::Zero()).first->second += point.values[a] * point.area;
      }
    });
  }
  return areas;
}

}  // namespace coapt::fem::detail
