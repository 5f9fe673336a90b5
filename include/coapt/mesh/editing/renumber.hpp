// Numbers nodes and cells so that neighbours lie close in memory, which assembly and the smoother both need.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh {
namespace detail {

/// Appends the unseen nodes that `start` reaches, front after front, sparsest first (Cuthill and McKee).
inline void sweep(const std::vector<std::vector<int>>& neighbours, int start, std::vector<bool>& seen,
                  std::vector<int>& order) {
  seen[start] = true;
  order.push_back(start);
  for (auto next = std::ssize(order) - 1; next < std::ssize(order); ++next) {
    const auto first_new = std::ssize(order);
    for (const int node : neighbours[order[next]]) {
      if (!seen[node]) {
        seen[node] = true;
        order.push_back(node);
      }
    }
    std::sort(order.begin() + first_new, order.end(),
              [&](int a, int b) { return std::pair(neighbours[a].size(), a) < std::pair(neighbours[b].size(), b); });
  }
}

}  // namespace detail

/// The same mesh and tags, with nodes in reverse Cuthill-McKee order and cells in the order of their first nodes.
template <CellType Cell, int Dim>
Mesh<Cell, Dim> renumbered(const Mesh<Cell, Dim>& mesh);

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/editing/renumber.ipp"
#endif
