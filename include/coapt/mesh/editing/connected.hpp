// Splits a set of facets into the parts that hang together.
#pragma once

#include <map>
#include <vector>

#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh::detail {

/// Two facets are joined if they share a node, and the cosine between their normals is at least `least_cosine`.
template <std::invocable<Facet> Nodes, std::invocable<Facet> Normal>
std::vector<std::vector<Facet>> connected_parts(const std::vector<Facet>& facets, const Nodes& nodes_of,
                                                const Normal& normal_of, double least_cosine) {
  Groups groups(facets.size());
  std::vector<std::invoke_result_t<Normal, Facet>> normals;
  std::map<int, std::vector<int>> around;
  for (int k = 0; k < std::ssize(facets); ++k) {
    normals.push_back(normal_of(facets[k]).normalized());
    for (const int node : nodes_of(facets[k])) {
      for (const int other : around[node]) {
        if (normals[k].dot(normals[other]) >= least_cosine) {
          groups.merge(k, other);
        }
      }
      around[node].push_back(k);
    }
  }
  std::vector<std::vector<Facet>> parts(facets.size());
  for (int k = 0; k < std::ssize(facets); ++k) {
    parts[groups.find(k)].push_back(facets[k]);
  }
  std::erase_if(parts, [](const auto& part) { return part.empty(); });
  return parts;
}

template <CellType Cell>
std::vector<std::vector<Facet>> connected_parts(const Mesh<Cell>& mesh, const std::vector<Facet>& facets,
                                                double least_cosine = -2) {
  return connected_parts(
      facets, [&](Facet facet) { return mesh.nodes(facet); },
      [&](Facet facet) -> Vec<Cell::dim> { return mesh.map(facet).normal(); }, least_cosine);
}

}  // namespace coapt::mesh::detail
