// Makes the normals of a surface agree.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh {
namespace detail {

/// For each cell, its neighbours across edges, each with whether the two disagree.
template <CellType Cell>
std::vector<std::vector<std::pair<int, bool>>> disagreements(const Mesh<Cell, 3>& surface) {
  const auto edges = sorted_facets<Cell>(surface.cells());
  std::vector<std::vector<std::pair<int, bool>>> result(surface.cell_count());
  for (std::size_t k = 1; k < edges.size(); ++k) {
    if (edges[k].first != edges[k - 1].first) {
      continue;
    }
    const Facet one = edges[k - 1].second;
    const Facet other = edges[k].second;
    if (k >= 2 && edges[k].first == edges[k - 2].first) {
      throw InputError(fmt::format(
          "the surface is not a manifold: the cells {}, {} and {} share the edge at {}, where at most two may meet",
          edges[k - 2].second.cell, one.cell, other.cell, to_text(surface.map(one).centre())));
    }
    const bool opposed = surface.nodes(one) == surface.nodes(other);
    result[one.cell].emplace_back(other.cell, opposed);
    result[other.cell].emplace_back(one.cell, opposed);
  }
  return result;
}

}  // namespace detail

/// Turns cells over until each sheet faces one way: that of most of its cells. Cells keep their numbers and their tags.
template <CellType Cell>
  requires(Cell::dim == 2)
Mesh<Cell, 3> oriented(const Mesh<Cell, 3>& surface) {
  const auto neighbours = detail::disagreements(surface);
  std::vector<int> signs(surface.cell_count());
  for (int seed = 0; seed < surface.cell_count(); ++seed) {
    if (signs[seed] != 0) {
      continue;
    }
    std::vector<int> sheet{seed};
    int votes = signs[seed] = 1;
    for (std::size_t k = 0; k < sheet.size(); ++k) {
      for (const auto& [other, opposed] : neighbours[sheet[k]]) {
        const int wanted = opposed ? -signs[sheet[k]] : signs[sheet[k]];
        if (signs[other] == 0) {
          votes += signs[other] = wanted;
          sheet.push_back(other);
        } else if (signs[other] != wanted) {
          throw InputError(fmt::format("the surface has only one side, as a Moebius strip does; cut it near {}",
                                       to_text(surface.map(other).centre())));
        }
      }
    }
    std::ranges::for_each(sheet, [&](int cell) { signs[cell] *= votes < 0 ? -1 : 1; });
  }
  auto cells = surface.cells();
  for (int cell = 0; cell < surface.cell_count(); ++cell) {
    if (signs[cell] < 0) {
      std::reverse(cells[cell].begin() + 1, cells[cell].end());
    }
  }
  Mesh<Cell, 3> result{surface.points(), std::move(cells)};
  for (auto [name, facets] : surface.tags()) {
    for (auto& [cell, side] : facets) {
      side = signs[cell] < 0 ? Cell::nodes - 1 - side : side;
    }
    result.tag(name, std::move(facets));
  }
  return result;
}

}  // namespace coapt::mesh
