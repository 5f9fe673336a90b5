// Where the entries of a sparse matrix are, row by row.
#pragma once

#include <algorithm>
#include <vector>

#include "coapt/core/archive.hpp"

namespace coapt::linalg {

/// Compressed rows, with the columns of each in increasing order.
struct Pattern {
  std::vector<int> starts{0};
  std::vector<int> columns;

  Pattern() = default;
  explicit Pattern(const std::vector<std::vector<int>>& rows) {
    for (const auto& row : rows) {
      columns.insert(columns.end(), row.begin(), row.end());
      end_row();
    }
  }

  [[nodiscard]] int rows() const { return static_cast<int>(starts.size()) - 1; }
  [[nodiscard]] int entries() const { return static_cast<int>(columns.size()); }

  /// Makes a row of the columns appended since the last call.
  void end_row() { starts.push_back(entries()); }

  /// The place of an entry among all entries.
  [[nodiscard]] int offset(int row, int column) const {
    const auto last = columns.begin() + starts[row + 1];
    const auto found = std::lower_bound(columns.begin() + starts[row], last, column);
    require(found != last && *found == column, "the matrix has no entry ({}, {}): these nodes share no cell", row,
            column);
    return static_cast<int>(found - columns.begin());
  }

  void archive(Archive& archive) {
    archive("starts", starts);
    archive("columns", columns);
  }
};

}  // namespace coapt::linalg
