// The bodies of what sides.hpp declares.
#pragma once

#include <numeric>

#include "coapt/formats/data/sides.hpp"

namespace coapt::io::detail {

COAPT_FUNC Side::Side(std::span<const int> corners) : size_(corners.size()) {
  std::ranges::copy(corners, corners_.begin());
}

COAPT_FUNC Side::Side(const Cells& cells, int cell, int side) {
  // A triangle among quadrilaterals ends in -1.
  static constexpr std::array<Key, 5> wedge{{{0, 2, 1, -1}, {3, 4, 5, -1}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}};
  static constexpr std::array<Key, 5> pyramid{
      {{0, 3, 2, 1}, {0, 1, 4, -1}, {1, 2, 4, -1}, {2, 3, 4, -1}, {3, 0, 4, -1}}};
  const auto all = cells[cell];
  const auto pick = [&](const auto& places) {
    for (const int place : places) {
      if (place >= 0) {
        corners_[size_++] = all[place];
      }
    }
  };
  switch (cells.shape(cell)) {
    case CellShape::line:
      pick(Line::facets[side]);
      break;
    case CellShape::tetrahedron:
      pick(Tetrahedron::facets[side]);
      break;
    case CellShape::hexahedron:
      pick(Hexahedron::facets[side]);
      break;
    case CellShape::wedge:
      pick(wedge[side]);
      break;
    case CellShape::pyramid:
      pick(pyramid[side]);
      break;
    default:
      pick(std::array{side, (side + 1) % static_cast<int>(all.size())});
  }
}

COAPT_FUNC auto Side::key() const -> Key {
  Key sorted = corners_;
  std::ranges::sort(sorted);
  return sorted;
}

COAPT_FUNC bool Side::forward() const {
  if (size_ <= 2) {
    return corners_[0] < corners_[1];
  }
  const std::size_t least = std::ranges::min_element(corners_) - corners_.begin();
  return corners_[(least + 1) % size_] < corners_[(least + size_ - 1) % size_];
}

COAPT_FUNC int side_count(const Cells& cells, int cell) {
  switch (cells.shape(cell)) {
    case CellShape::vertex:
    case CellShape::polyhedron:
      return 0;
    case CellShape::hexahedron:
      return 6;
    case CellShape::wedge:
      return 5;
    default:
      return static_cast<int>(cells[cell].size());
  }
}

COAPT_FUNC Incidence::Incidence(const Cells& cells, std::size_t points)
    : starts_(points + 2), cells_(cells.corners().size()) {
  for (const int corner : cells.corners()) {
    ++starts_[corner + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (int cell = 0; cell < cells.size(); ++cell) {
    for (const int corner : cells[cell]) {
      cells_[starts_[corner + 1]++] = cell;
    }
  }
}

COAPT_FUNC std::span<const int> Incidence::around(std::span<const int> corners) const {
  return at(std::ranges::min(corners, {}, [&](int corner) { return at(corner).size(); }));
}

}  // namespace coapt::io::detail
