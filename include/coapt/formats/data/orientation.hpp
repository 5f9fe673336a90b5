// Turns a file's cells so that they all face one way.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "coapt/formats/data/measures.hpp"
#include "coapt/mesh/editing/sheets.hpp"

namespace coapt::io::detail {

inline void turn_over(Cells& cells, int cell) {
  const auto corners = cells[cell];
  if (cells.shape(cell) == CellShape::hexahedron) {
    std::swap(corners[1], corners[3]);
    std::swap(corners[5], corners[7]);
  } else {
    std::reverse(corners.begin() + (corners.size() > 2 ? 1 : 0), corners.end());
  }
}

/// Gives every cell a positive volume, or in the plane a positive area. Returns how many were turned.
inline int orient_solid(const MeshData& data, Cells& cells) {
  const int dim = cells.dim(0);
  int turned = 0;
  for (int cell = 0; cell < cells.size(); ++cell) {
    if ((dim == 3 ? cell_measure(data.points, cells, cell) : area_vector(data.points, cells[cell])[2]) < 0) {
      turn_over(cells, cell);
      ++turned;
    }
  }
  // A cell may also be negative because a node was pushed through its far side, which no turning mends.
  if (turned > 0 && turned < cells.size()) {
    for_each_side(cells, dim, [&](std::span<const SideUse> uses) {
      if (uses.size() > 2 || (uses.size() == 2 && uses[0].forward == uses[1].forward)) {
        throw InputError(fmt::format("{}: the cells at {} and {} overlap, so the mesh is tangled; mesh it again",
                                     data.source, place_text(centre(data.points, cells[uses[0].cell])),
                                     place_text(centre(data.points, cells[uses[1].cell]))));
      }
    });
  }
  return turned;
}

/// Makes each sheet of a surface, or each run of a curve, face as most of its cells do. A sheet ends where three cells
/// meet. Returns how many were turned.
inline int orient_sheets(const MeshData& data, Cells& cells) {
  mesh::detail::Disagreements neighbours(cells.size());
  for_each_side(cells, cells.dim(0), [&](std::span<const SideUse> uses) {
    if (uses.size() == 2) {
      const bool opposed = uses[0].forward == uses[1].forward;
      neighbours[uses[0].cell].emplace_back(uses[1].cell, opposed);
      neighbours[uses[1].cell].emplace_back(uses[0].cell, opposed);
    }
  });
  const std::vector<int> signs =
      mesh::detail::sheet_signs(neighbours, mesh::detail::mostly_turned, data.source + ": the surface",
                                [&](int cell) { return place_text(centre(data.points, cells[cell])); });
  for (int cell = 0; cell < cells.size(); ++cell) {
    if (signs[cell] < 0) {
      turn_over(cells, cell);
    }
  }
  return static_cast<int>(std::ranges::count(signs, -1));
}

}  // namespace coapt::io::detail
