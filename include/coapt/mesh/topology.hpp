// What follows from connectivity alone: facets, the boundary and the neighbours of each node.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "coapt/mesh/cells.hpp"

namespace coapt::mesh {

/// One side of one cell.
struct Facet {
  int cell = 0;
  int side = 0;

  friend auto operator<=>(const Facet&, const Facet&) = default;
};

template <CellType Cell>
using Connectivity = std::vector<std::array<int, Cell::nodes>>;

template <CellType Cell>
auto facet_nodes(const Connectivity<Cell>& cells, Facet facet) {
  auto nodes = Cell::facets[facet.side];
  for (int& node : nodes) {
    node = cells[facet.cell][node];
  }
  return nodes;
}

/// The facets that belong to one cell only, in the order of their cells.
template <CellType Cell>
std::vector<Facet> boundary_facets(const Connectivity<Cell>& cells) {
  std::vector<std::pair<std::array<int, Cell::Facet::nodes>, Facet>> all;
  all.reserve(cells.size() * Cell::facets.size());
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    for (int side = 0; side < std::ssize(Cell::facets); ++side) {
      auto key = facet_nodes<Cell>(cells, {cell, side});
      std::ranges::sort(key);
      all.emplace_back(key, Facet{cell, side});
    }
  }
  std::ranges::sort(all);
  std::vector<Facet> boundary;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if ((i == 0 || all[i - 1].first != all[i].first) && (i + 1 == all.size() || all[i + 1].first != all[i].first)) {
      boundary.push_back(all[i].second);
    }
  }
  std::ranges::sort(boundary);
  return boundary;
}

/// The nodes that share a cell with each node, itself included, in increasing order.
template <std::size_t N>
std::vector<std::vector<int>> node_neighbours(const std::vector<std::array<int, N>>& cells, int node_count) {
  std::vector<std::vector<int>> neighbours(node_count);
  for (const auto& cell : cells) {
    for (const int node : cell) {
      auto& row = neighbours[node];
      for (const int other : cell) {
        const auto place = std::ranges::lower_bound(row, other);
        if (place == row.end() || *place != other) {
          row.insert(place, other);
        }
      }
    }
  }
  return neighbours;
}

}  // namespace coapt::mesh
