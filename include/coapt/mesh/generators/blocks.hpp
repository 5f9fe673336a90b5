// Curved meshes of quadrilaterals or hexahedra, from mapped blocks that meet face to face.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "coapt/mesh/curved/curved.hpp"
#include "coapt/mesh/editing/join.hpp"

namespace coapt::mesh {

template <int Dim>
struct Block {
  std::function<Vec<Dim>(const Vec<Dim>&)> map;  ///< of the unit square or cube, of either hand
  std::array<std::vector<double>, Dim> cuts;     ///< along each axis, rising from 0 to 1
  std::string region = "all";
  std::array<std::string, std::size_t{2} * Dim> tags{};  ///< of the low and the high side of each axis, or empty
};

/// Cuts for so many cells, the last `ratio` times as long as the first.
std::vector<double> graded(int cells, double ratio = 1);

/// From 0 to 1.
using Path = std::function<Vec<2>(double)>;

Path straight(const Vec<2>& from, const Vec<2>& to);

/// The map whose second axis runs straight from one path to the other.
inline auto ruled(Path low, Path high) {
  return [low = std::move(low), high = std::move(high)](const Vec<2>& s) -> Vec<2> {
    return (1 - s[1]) * low(s[0]) + s[1] * high(s[0]);
  };
}

/// Coons's map, for which the sides from `low` to `high` at their starts and at their ends are curved too.
inline auto coons(const Path& low, const Path& high, Path start, Path end) {
  return [flat = ruled(low, high), start = std::move(start), end = std::move(end)](const Vec<2>& s) -> Vec<2> {
    return flat(s) + (1 - s[0]) * (start(s[1]) - flat({0, s[1]})) + s[0] * (end(s[1]) - flat({1, s[1]}));
  };
}

namespace detail {

/// One cell of a block, in the block's coordinates. `span` is negative along an axis that is walked backwards.
template <int Dim>
struct BlockCell {
  int block = 0;
  Vec<Dim> origin;
  Vec<Dim> span;
};

template <int Dim>
void add_cells(const Block<Dim>& block, int number, std::vector<BlockCell<Dim>>& cells) {
  int count = 1;
  Mat<Dim> tangents;
  for (int i = 0; i < Dim; ++i) {
    const auto& cuts = block.cuts[i];
    require(cuts.size() > 1 && cuts.front() == 0 && cuts.back() == 1 &&
                std::ranges::adjacent_find(cuts, std::greater_equal{}) == cuts.end(),
            "the cuts of block {} along axis {} must rise from 0 to 1", number, i);
    count *= static_cast<int>(cuts.size()) - 1;
    const Vec<Dim> middle = Vec<Dim>::Constant(0.5);
    tangents.col(i) = block.map(middle + 1e-3 * Vec<Dim>::Unit(i)) - block.map(middle);
  }
  for (int k = 0; k < count; ++k) {
    BlockCell<Dim>& cell = cells.emplace_back();
    cell.block = number;
    for (int i = 0, rest = k; i < Dim; ++i) {
      const int along = static_cast<int>(block.cuts[i].size()) - 1;
      const int back = i == 0 && tangents.determinant() < 0 ? 1 : 0;
      cell.origin[i] = block.cuts[i][rest % along + back];
      cell.span[i] = block.cuts[i][rest % along + 1 - back] - cell.origin[i];
      rest /= along;
    }
  }
}

/// The tag of the block's side that a side of the cell lies on, or an empty one.
template <CellType Cell, int Dim>
std::string block_tag(const Block<Dim>& block, const BlockCell<Dim>& cell, int side) {
  Vec<Dim> middle = cell.origin;
  for (const int a : Cell::facets[side]) {
    middle += cell.span.cwiseProduct(Vec<Dim>(Cell::corners[a].data())) / Cell::Facet::nodes;
  }
  for (int k = 0; k < 2 * Dim; ++k) {
    if (std::abs(middle[k / 2] - k % 2) < 1e-12) {
      return block.tags[k];
    }
  }
  return {};
}

}  // namespace detail

/// Blocks are joined where their corners coincide, so two that share a side must cut it alike.
template <int Dim, class Cell = std::conditional_t<Dim == 2, Quadrilateral, Hexahedron>>
Curved<Cell> blocks(std::vector<Block<Dim>> parts) {
  require(!parts.empty(), "a mesh needs at least one block");
  std::vector<detail::BlockCell<Dim>> pieces;
  for (int k = 0; k < std::ssize(parts); ++k) {
    detail::add_cells(parts[k], k, pieces);
  }
  const auto chart = [parts, pieces](int cell, const Vec<Dim>& xi) {
    return parts[pieces[cell].block].map(pieces[cell].origin + pieces[cell].span.cwiseProduct(xi));
  };
  std::vector<Vec<Dim>> points;
  Connectivity<Cell> cells(pieces.size());
  Regions regions;
  typename Mesh<Cell>::Tags tags;
  double shortest = HUGE_VAL;
  for (int cell = 0; cell < std::ssize(pieces); ++cell) {
    for (int a = 0; a < Cell::nodes; ++a) {
      cells[cell][a] = static_cast<int>(points.size());
      points.push_back(chart(cell, Vec<Dim>(Cell::corners[a].data())));
      for (int b = 0; b < a; ++b) {
        shortest = std::min(shortest, (points.back() - points[cells[cell][b]]).norm());
      }
    }
    const Block<Dim>& block = parts[pieces[cell].block];
    regions[block.region].push_back(cell);
    for (int side = 0; side < std::ssize(Cell::facets); ++side) {
      tags[detail::block_tag<Cell>(block, pieces[cell], side)].push_back({cell, side});
    }
  }
  Mesh<Cell> corners = welded(Mesh<Cell>{std::move(points), std::move(cells)}, 1e-3 * shortest);
  tags.erase("");
  for (auto& [name, facets] : tags) {
    corners.tag(name, std::move(facets));
  }
  return Curved<Cell>(std::move(corners), std::move(regions), chart);
}

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/generators/blocks.ipp"
#endif
