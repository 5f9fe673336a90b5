// The bodies of what renumber.hpp declares.
#pragma once

#include "coapt/mesh/editing/renumber.hpp"

namespace coapt::mesh {

template <CellType Cell, int Dim>
Mesh<Cell, Dim> renumbered(const Mesh<Cell, Dim>& mesh) {
  const auto neighbours = detail::node_neighbours(mesh.cells(), mesh.node_count());
  std::vector<int> trial;
  std::vector<int> order;
  std::vector<bool> tried(mesh.node_count());
  std::vector<bool> seen(mesh.node_count());
  for (int node = 0; node < mesh.node_count(); ++node) {
    if (!seen[node]) {
      detail::sweep(neighbours, node, tried, trial);  // ends at a far end of the piece, the best place to start
      detail::sweep(neighbours, trial.back(), seen, order);
    }
  }
  std::ranges::reverse(order);

  std::vector<int> new_node(order.size());
  std::vector<Vec<Dim>> points;
  for (const int node : order) {
    new_node[node] = static_cast<int>(points.size());
    points.push_back(mesh.points()[node]);
  }
  auto relabelled = mesh.cells();
  std::vector<std::pair<int, int>> by_first_node;
  for (auto& cell : relabelled) {
    std::ranges::transform(cell, cell.begin(), [&](int node) { return new_node[node]; });
    by_first_node.emplace_back(std::ranges::min(cell), by_first_node.size());
  }
  std::ranges::sort(by_first_node);
  std::vector<int> new_cell(relabelled.size());
  Connectivity<Cell> cells;
  for (const auto& [first, cell] : by_first_node) {
    new_cell[cell] = static_cast<int>(cells.size());
    cells.push_back(relabelled[cell]);
  }

  Mesh<Cell, Dim> result{std::move(points), std::move(cells)};
  for (auto [name, facets] : mesh.tags()) {
    for (auto& facet : facets) {
      facet.cell = new_cell[facet.cell];
    }
    result.tag(name, std::move(facets));
  }
  return result;
}

}  // namespace coapt::mesh
