// Turns a file's cells so that they all face one way.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "coapt/formats/measures.hpp"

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
  std::vector<std::vector<std::pair<int, int>>> neighbours(cells.size());  // each with -1 if the two disagree
  for_each_side(cells, cells.dim(0), [&](std::span<const SideUse> uses) {
    if (uses.size() == 2) {
      const int agreement = uses[0].forward == uses[1].forward ? -1 : 1;
      neighbours[uses[0].cell].emplace_back(uses[1].cell, agreement);
      neighbours[uses[1].cell].emplace_back(uses[0].cell, agreement);
    }
  });
  std::vector<int> signs(cells.size());
  int turned = 0;
  for (int seed = 0; seed < cells.size(); ++seed) {
    std::vector<int> sheet(signs[seed] == 0 ? 1 : 0, seed);
    signs[seed] = sheet.empty() ? signs[seed] : 1;
    int votes = 0;
    for (std::size_t k = 0; k < sheet.size(); ++k) {
      const int sign = signs[sheet[k]];
      votes += sign;
      for (const auto& [other, agreement] : neighbours[sheet[k]]) {
        if (signs[other] == -sign * agreement) {
          throw InputError(fmt::format("{}: the surface has only one side, as a Moebius strip does; cut it near {}",
                                       data.source, place_text(centre(data.points, cells[other]))));
        }
        if (std::exchange(signs[other], sign * agreement) == 0) {
          sheet.push_back(other);
        }
      }
    }
    for (const int cell : sheet) {
      if ((signs[cell] < 0) != (votes < 0)) {
        turn_over(cells, cell);
        ++turned;
      }
    }
  }
  return turned;
}

}  // namespace coapt::io::detail
