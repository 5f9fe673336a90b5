// The sides of a file's cells, and the cells that meet at a side or at a point.
#pragma once

#include <algorithm>
#include <array>
#include <climits>
#include <concepts>
#include <numeric>
#include <span>
#include <tuple>
#include <vector>

#include "coapt/formats/cells.hpp"
#include "coapt/mesh/cells.hpp"

namespace coapt::io::detail {

/// The corners of a side, in the order that makes its normal point out of its cell.
class Side {
 public:
  using Key = std::array<int, 4>;

  /// Of at most four corners.
  explicit Side(std::span<const int> corners) : size_(corners.size()) { std::ranges::copy(corners, corners_.begin()); }

  /// Numbered as the facets of the library's cells are.
  Side(const Cells& cells, int cell, int side) {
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

  [[nodiscard]] std::span<const int> corners() const { return {corners_.data(), size_}; }

  /// The same for any order of the corners.
  [[nodiscard]] Key key() const {
    Key sorted = corners_;
    std::ranges::sort(sorted);
    return sorted;
  }

  /// Tells the two ways round an edge or a face apart.
  [[nodiscard]] bool forward() const {
    if (size_ <= 2) {
      return corners_[0] < corners_[1];
    }
    const std::size_t least = std::ranges::min_element(corners_) - corners_.begin();
    return corners_[(least + 1) % size_] < corners_[(least + size_ - 1) % size_];
  }

 private:
  Key corners_{INT_MAX, INT_MAX, INT_MAX, INT_MAX};
  std::size_t size_ = 0;
};

/// None for a polyhedron, whose faces are not kept.
inline int side_count(const Cells& cells, int cell) {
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

/// One cell's part in a side. Two neighbours face the same way if their `forward` differs.
struct SideUse {
  Side::Key key;
  int cell;
  int side;
  bool forward;
};

/// Calls `visit` for each side of the cells of dimension `dim`, with the uses that cells make of it.
template <std::invocable<std::span<const SideUse>> Visit>
void for_each_side(const Cells& cells, int dim, const Visit& visit) {
  std::vector<SideUse> uses;
  for (int cell = 0; cell < cells.size(); ++cell) {
    for (int number = 0; cells.dim(cell) == dim && number < side_count(cells, cell); ++number) {
      const Side side(cells, cell, number);
      uses.push_back({side.key(), cell, number, dim == 1 ? number == 1 : side.forward()});
    }
  }
  std::ranges::sort(uses, {}, [](const SideUse& use) { return std::tie(use.key, use.cell); });
  for (auto first = uses.begin(); first != uses.end();) {
    const auto last = std::find_if(first, uses.end(), [&](const SideUse& use) { return use.key != first->key; });
    visit(std::span<const SideUse>(first, last));
    first = last;
  }
}

/// The cells that have each point as a corner.
class Incidence {
 public:
  Incidence(const Cells& cells, std::size_t points) : starts_(points + 2), cells_(cells.corners().size()) {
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

  [[nodiscard]] std::span<const int> at(int point) const {
    return std::span(cells_).subspan(starts_[point], starts_[point + 1] - starts_[point]);
  }

  /// The shortest of the corners' lists, which holds every cell that has them all.
  [[nodiscard]] std::span<const int> around(std::span<const int> corners) const {
    return at(std::ranges::min(corners, {}, [&](int corner) { return at(corner).size(); }));
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<int> cells_;
};

}  // namespace coapt::io::detail
