// Splits a set of facets into the parts that hang together.
#pragma once

#include <map>
#include <vector>

#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh::detail {

/// Two facets are joined if they share a node, and the cosine between their normals is at least `least_cosine`.
template <CellType Cell>
std::vector<std::vector<Facet>> connected_parts(const Mesh<Cell>& mesh, const std::vector<Facet>& facets,
                                                double least_cosine = -2) {
  Groups groups(facets.size());
  std::vector<Vec<Cell::dim>> normals;
  std::map<int, std::vector<int>> around;
  for (int k = 0; k < std::ssize(facets); ++k) {
    normals.push_back(mesh.map(facets[k]).normal().normalized());
    for (const int node : mesh.nodes(facets[k])) {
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

}  // namespace coapt::mesh::detail
