// Meshes for tests: a box of any cell type, and an irregular version of it.
#pragma once

#include <algorithm>
#include <map>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "coapt/mesh/editing/renumber.hpp"
#include "coapt/mesh/grids.hpp"

namespace support {

using coapt::Vec;

template <coapt::CellType Cell>
coapt::Mesh<Cell> cube(int divisions, double low = 0, double high = 1) {
  std::array<int, Cell::dim> counts{};
  counts.fill(divisions);
  return coapt::mesh::detail::grid<Cell, Cell::dim>(Vec<Cell::dim>::Constant(low), Vec<Cell::dim>::Constant(high),
                                                    counts);
}

/// Cuts one random edge in about a third of the simplices, in every cell that has it.
template <coapt::CellType Cell>
void bisect(std::vector<Vec<Cell::dim>>& points, coapt::mesh::Connectivity<Cell>& cells, std::mt19937& random) {
  std::vector<std::vector<int>> around(points.size());
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    for (const int node : cells[cell]) {
      around[node].push_back(cell);
    }
  }
  std::vector<bool> cut(cells.size());
  for (std::size_t trial = 0; trial < cut.size() / 3; ++trial) {
    const auto seed = random() % cut.size();
    auto ends = cells[seed];
    std::ranges::shuffle(ends, random);
    std::vector<int> ring;
    if (!cut[seed]) {
      std::ranges::set_intersection(around[ends[0]], around[ends[1]], std::back_inserter(ring));
    }
    if (!ring.empty() && std::ranges::none_of(ring, [&](int cell) { return cut[cell]; })) {
      const int middle = static_cast<int>(points.size());
      points.push_back((points[ends[0]] + points[ends[1]]).eval() / 2);
      for (const int cell : ring) {
        cut[cell] = true;
        auto other = cells[cell];
        std::ranges::replace(cells[cell], ends[0], middle);
        std::ranges::replace(other, ends[1], middle);
        cells.push_back(other);
      }
    }
  }
}

/// The same box and tags with its nodes jittered and, for simplices, no regular connectivity left.
template <coapt::CellType Cell>
coapt::Mesh<Cell> irregular(const coapt::Mesh<Cell>& grid, unsigned seed = 1) {
  constexpr int dim = Cell::dim;
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> shift(-0.15, 0.15);
  const auto box = grid.bounds();
  const Vec<dim> spacing = grid.map(0).bounds().sizes();
  auto points = grid.points();
  auto cells = grid.cells();
  for (auto& x : points) {
    for (int i = 0; i < dim; ++i) {
      x[i] += x[i] > box.min()[i] && x[i] < box.max()[i] ? shift(random) * spacing[i] : 0;
    }
  }
  if constexpr (Cell::simplex) {
    bisect<Cell>(points, cells, random);
  }
  coapt::Mesh<Cell> result{std::move(points), std::move(cells)};
  constexpr std::array names{"left", "right", "bottom", "top", "back", "front"};
  for (int side = 0; side < 2 * dim; ++side) {
    const double place = (side % 2 == 0 ? box.min() : box.max())[side / 2];
    result.tag(names[side], [&](const Vec<dim>& x) { return x[side / 2] == place; });
  }
  return coapt::mesh::renumbered(result);
}

}  // namespace support
