// What follows from connectivity alone: facets, the boundary and the neighbours of each node.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/mesh/cells.hpp"

namespace coapt::mesh {

/// One side of one cell.
struct Facet {
  int cell = 0;
  int side = 0;

  friend auto operator<=>(const Facet&, const Facet&) = default;
};

using NodePair = std::array<int, 2>;

template <CellType Cell>
using Connectivity = std::vector<std::array<int, Cell::nodes>>;

namespace detail {

template <CellType Cell>
auto facet_nodes(const Connectivity<Cell>& cells, Facet facet) {
  auto nodes = Cell::facets[facet.side];
  for (int& node : nodes) {
    node = cells[facet.cell][node];
  }
  return nodes;
}

/// Every side of every cell under its sorted nodes, so that the two sides of an interior facet follow each other.
template <CellType Cell>
auto sorted_facets(const Connectivity<Cell>& cells) {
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
  return all;
}

/// Sets of numbers that can be merged. Each is known by its least member.
class Groups {
 public:
  explicit Groups(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  int find(int member) {
    while (parents_[member] != member) {
      member = parents_[member] = parents_[parents_[member]];
    }
    return member;
  }

  void merge(int first, int second) {
    const int a = find(first);
    const int b = find(second);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<int> parents_;
};

}  // namespace detail

/// The facets that two cells share, each as seen from both.
template <CellType Cell>
std::vector<std::array<Facet, 2>> interior_facets(const Connectivity<Cell>& cells) {
  const auto all = detail::sorted_facets<Cell>(cells);
  std::vector<std::array<Facet, 2>> shared;
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (all[i - 1].first == all[i].first) {
      shared.push_back({all[i - 1].second, all[i].second});
    }
  }
  return shared;
}

namespace detail {

/// For each side of each cell, that side as the neighbour has it; none on the boundary.
template <CellType Cell>
using Across = std::vector<std::array<std::optional<Facet>, Cell::facets.size()>>;

template <CellType Cell>
Across<Cell> facets_across(const Connectivity<Cell>& cells) {
  Across<Cell> across(cells.size());
  for (const auto [one, other] : interior_facets<Cell>(cells)) {
    across[one.cell][one.side] = other;
    across[other.cell][other.side] = one;
  }
  return across;
}

/// The cells that have each node, in increasing order.
template <std::size_t N>
std::vector<std::vector<int>> cells_around(const std::vector<std::array<int, N>>& cells, std::size_t node_count) {
  std::vector<std::vector<int>> around(node_count);
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    std::ranges::for_each(cells[cell], [&](int node) { around[node].push_back(cell); });
  }
  return around;
}

/// The facets that belong to one cell only, in the order of their cells.
template <CellType Cell>
std::vector<Facet> boundary_facets(const Connectivity<Cell>& cells) {
  const auto all = sorted_facets<Cell>(cells);
  std::vector<Facet> boundary;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if ((i == 0 || all[i - 1].first != all[i].first) && (i + 1 == all.size() || all[i + 1].first != all[i].first)) {
      boundary.push_back(all[i].second);
    }
  }
  std::ranges::sort(boundary);
  return boundary;
}

/// The nodes that share a cell or one of the `pairs` with each node, itself included, in increasing order.
template <std::size_t N>
std::vector<std::vector<int>> node_neighbours(const std::vector<std::array<int, N>>& cells, int node_count,
                                              std::span<const NodePair> pairs = {}) {
  std::vector<std::vector<int>> neighbours(node_count);
  const auto connect = [&](const auto& nodes) {
    for (const int node : nodes) {
      auto& row = neighbours[node];
      for (const int other : nodes) {
        const auto place = std::ranges::lower_bound(row, other);
        if (place == row.end() || *place != other) {
          row.insert(place, other);
        }
      }
    }
  };
  std::ranges::for_each(cells, connect);
  for (const auto& pair : pairs) {
    require(std::ranges::min(pair) >= 0 && std::ranges::max(pair) < node_count,
            "cannot pair the nodes {} and {} of a mesh that has {}", pair[0], pair[1], node_count);
    connect(pair);
  }
  return neighbours;
}

/// Segments and triangles as they are, and each quadrilateral as two triangles.
template <std::size_t N>
auto simplices(const std::vector<std::array<int, N>>& faces) {
  if constexpr (N < 4) {
    return faces;
  } else {
    std::vector<std::array<int, 3>> halves;
    for (const auto& [a, b, c, d] : faces) {
      halves.insert(halves.end(), {{a, b, c}, {a, c, d}});
    }
    return halves;
  }
}

}  // namespace detail

}  // namespace coapt::mesh
