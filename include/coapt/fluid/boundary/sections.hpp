// The openings of a flow's boundary, as the points that an inlet is integrated at.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <vector>

#include "coapt/fem/quadrature.hpp"
#include "coapt/fluid/boundary/inlet.hpp"
#include "coapt/fluid/motion/domain.hpp"
#include "coapt/mesh/editing/connected.hpp"

namespace coapt::fluid::detail {

/// The openings that a tag holds.
template <CellType Cell>
std::vector<std::vector<mesh::Facet>> openings(const Mesh<Cell>& mesh, std::string_view tag) {
  return mesh::detail::connected_parts(mesh, mesh.facets(tag), crease_cosine);
}

/// As they are now.
template <CellType Cell>
std::vector<Section<Cell::dim>> sections(const Domain<Cell>& domain,
                                         std::span<const std::vector<mesh::Facet>> openings) {
  using Facet = typename Cell::Facet;
  std::vector<Section<Cell::dim>> all;
  for (const auto& facets : openings) {
    Section<Cell::dim>& section = all.emplace_back();
    for (const auto facet : facets) {
      const auto nodes = domain.reference().nodes(facet);
      const auto map = domain.mesh().map(facet);
      for (const auto& [xi, weight] : fem::quadrature<Facet, 2>) {
        section.push_back({.nodes = Eigen::VectorXi::Map(nodes.data(), Facet::nodes),
                           .values = Eigen::RowVectorXd::Map(Facet::values(xi).data(), Facet::nodes),
                           .gradients = map.gradients(xi),
                           .area = weight * map.normal(xi),
                           .place = domain.mesh().points()[nodes[0]]});
      }
    }
  }
  return all;
}

}  // namespace coapt::fluid::detail
