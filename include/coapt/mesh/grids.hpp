// Rectangles and boxes, cut into cells of any kind.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <utility>
#include <vector>

#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh {
namespace detail {

/// The cells of one grid cube, each as corners whose bit i says "far end of axis i".
template <CellType Cell>
Connectivity<Cell> cube_cells() {
  Connectivity<Cell> cells;
  if constexpr (Cell::simplex) {
    // One simplex for each order in which the axes lead from the first corner to the last.
    std::array<int, Cell::dim> axes{};
    std::iota(axes.begin(), axes.end(), 0);
    do {
      auto& cell = cells.emplace_back();
      bool inverted = false;
      for (int i = 0; i < Cell::dim; ++i) {
        cell[i + 1] = cell[i] | (1 << axes[i]);
        inverted ^= std::count_if(axes.begin(), axes.begin() + i, [&](int axis) { return axis > axes[i]; }) % 2 == 1;
      }
      if (inverted) {
        std::swap(cell[1], cell[2]);
      }
    } while (std::ranges::next_permutation(axes).found);
  } else {
    auto& cell = cells.emplace_back();
    for (int a = 0; a < Cell::nodes; ++a) {
      for (int i = 0; i < Cell::dim; ++i) {
        cell[a] |= static_cast<int>(Cell::corners[a][i]) << i;
      }
    }
  }
  return cells;
}

template <CellType Cell, int Dim = Cell::dim>
Mesh<Cell> grid(const Vec<Dim>& low, const Vec<Dim>& high, const std::array<int, Cell::dim>& divisions) {
  std::array<int, Dim> stride{};
  double total = 1;
  for (int i = Dim - 1; i >= 0; --i) {
    require(divisions[i] >= 1, "a grid needs at least one division along each axis, not {}", divisions[i]);
    require(low[i] < high[i], "the corner {} must lie below {} on every axis", to_text(low), to_text(high));
    stride[i] = static_cast<int>(total);
    total *= divisions[i] + 1.0;
    require(total < std::numeric_limits<int>::max() / 64.0, "a grid of {:.3g} nodes or more is too large", total);
  }
  const auto pattern = cube_cells<Cell>();
  std::vector<Vec<Dim>> points(static_cast<int>(total));
  Connectivity<Cell> cells;
  for (int node = 0; node < std::ssize(points); ++node) {
    bool starts_cube = true;
    for (int i = 0; i < Dim; ++i) {
      const int index = node / stride[i] % (divisions[i] + 1);
      points[node][i] = std::lerp(low[i], high[i], static_cast<double>(index) / divisions[i]);
      starts_cube = starts_cube && index < divisions[i];
    }
    for (int k = 0; starts_cube && k < std::ssize(pattern); ++k) {
      for (int& corner : cells.emplace_back(pattern[k])) {
        const int bits = std::exchange(corner, node);
        for (int i = 0; i < Dim; ++i) {
          corner += ((bits >> i) & 1) * stride[i];
        }
      }
    }
  }
  Mesh<Cell> result{std::move(points), std::move(cells)};
  constexpr std::array names{"left", "right", "bottom", "top", "back", "front"};
  for (int i = 0; i < Dim; ++i) {
    result.tag(names[2 * i], [&](const Vec<Dim>& x) { return x[i] == low[i]; });
    result.tag(names[2 * i + 1], [&](const Vec<Dim>& x) { return x[i] == high[i]; });
  }
  return result;
}

}  // namespace detail

/// Tags: `left` and `right` across x, `bottom` and `top` across y.
template <CellType Cell>
  requires(Cell::dim == 2)
Mesh<Cell> rectangle(const Vec<2>& low, const Vec<2>& high, const std::array<int, 2>& divisions);

/// Tags: those of a rectangle, and `back` and `front` across z.
template <CellType Cell>
  requires(Cell::dim == 3)
Mesh<Cell> box(const Vec<3>& low, const Vec<3>& high, const std::array<int, 3>& divisions);

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/grids.ipp"
#endif
