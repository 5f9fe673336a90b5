// Makes the normals of a surface or a curve agree.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "coapt/mesh/editing/sheets.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh {
namespace detail {

template <CellType Cell, int Dim>
Disagreements disagreements(const Mesh<Cell, Dim>& surface) {
  const auto edges = sorted_facets<Cell>(surface.cells());
  Disagreements result(surface.cell_count());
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
    const bool opposed = Dim == 2 ? one.side == other.side : surface.nodes(one) == surface.nodes(other);
    result[one.cell].emplace_back(other.cell, opposed);
    result[other.cell].emplace_back(one.cell, opposed);
  }
  return result;
}

/// `choose(sheet, signs)` says whether to reverse a sheet whose cells agree once those with a negative sign are turned.
template <CellType Cell, int Dim, class Choose>
Mesh<Cell, Dim> turned(const Mesh<Cell, Dim>& surface, const Choose& choose) {
  const std::vector<int> signs = sheet_signs(disagreements(surface), choose, "the surface",
                                             [&](int cell) { return to_text(surface.map(cell).centre()); });
  auto cells = surface.cells();
  for (int cell = 0; cell < surface.cell_count(); ++cell) {
    if (signs[cell] < 0) {
      std::reverse(cells[cell].begin() + Dim - 2, cells[cell].end());
    }
  }
  Mesh<Cell, Dim> result{surface.points(), std::move(cells)};
  for (auto [name, facets] : surface.tags()) {
    for (auto& [cell, side] : facets) {
      side = signs[cell] < 0 ? Cell::nodes - 1 - side : side;
    }
    result.tag(name, std::move(facets));
  }
  for (const auto& [name, nodes] : surface.point_tags()) {
    result.tag_points(name, nodes);
  }
  return result;
}

}  // namespace detail

/// Turns cells over until each sheet faces one way: that of most of its cells. Cells keep their numbers and their tags.
template <CellType Cell, int Dim>
  requires(Cell::dim + 1 == Dim)
Mesh<Cell, Dim> oriented(const Mesh<Cell, Dim>& surface) {
  return detail::turned(surface, detail::mostly_turned);
}

/// The same, but each sheet faces so that the field `way(x)` passes through it along its normals. A sheet that the
/// field passes about as much one way as the other is an error.
template <CellType Cell, int Dim, std::invocable<const Vec<Dim>&> Way>
  requires(Cell::dim + 1 == Dim)
Mesh<Cell, Dim> facing(const Mesh<Cell, Dim>& surface, const Way& way) {
  return detail::turned(surface, [&](const std::vector<int>& sheet, const std::vector<int>& signs) {
    double flux = 0;
    double most = 0;
    for (const int cell : sheet) {
      const auto map = surface.map(cell);
      const Vec<Dim> field = way(map.centre());
      flux += signs[cell] * map.normal().dot(field);
      most += map.normal().norm() * field.norm();
    }
    require(std::abs(flux) > 0.02 * most, "that does not tell one side of the sheet at {} from the other",
            to_text(surface.map(sheet[0]).centre()));
    return flux < 0;
  });
}

}  // namespace coapt::mesh
