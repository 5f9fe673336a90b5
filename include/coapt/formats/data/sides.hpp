// The sides of a file's cells, and the cells that meet at a side or at a point.
#pragma once

#include <algorithm>
#include <array>
#include <climits>
#include <concepts>
#include <span>
#include <tuple>
#include <vector>

#include "coapt/formats/data/cells.hpp"
#include "coapt/mesh/cells.hpp"

namespace coapt::io::detail {

/// The corners of a side, in the order that makes its normal point out of its cell.
class Side {
 public:
  using Key = std::array<int, 4>;

  /// Of at most four corners.
  explicit Side(std::span<const int> corners);

  /// Numbered as the facets of the library's cells are.
  Side(const Cells& cells, int cell, int side);

  [[nodiscard]] std::span<const int> corners() const { return {corners_.data(), size_}; }

  /// The same for any order of the corners.
  [[nodiscard]] Key key() const;

  /// Tells the two ways round an edge or a face apart.
  [[nodiscard]] bool forward() const;

 private:
  Key corners_{INT_MAX, INT_MAX, INT_MAX, INT_MAX};
  std::size_t size_ = 0;
};

/// None for a polyhedron, whose faces are not kept.
int side_count(const Cells& cells, int cell);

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
  Incidence(const Cells& cells, std::size_t points);

  [[nodiscard]] std::span<const int> at(int point) const {
    return std::span(cells_).subspan(starts_[point], starts_[point + 1] - starts_[point]);
  }

  /// The shortest of the corners' lists, which holds every cell that has them all.
  [[nodiscard]] std::span<const int> around(std::span<const int> corners) const;

 private:
  std::vector<std::size_t> starts_;
  std::vector<int> cells_;
};

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/data/sides.ipp"
#endif
