// Builds a sparse matrix one short row after another.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg::detail {

class RowList {
 public:
  /// To the row that is open. Entries in one column add up.
  void add(int column, double value) {
    if (value != 0) {
      open_.emplace_back(column, value);
    }
  }

  void end_row() {
    std::ranges::sort(open_, {}, &std::pair<int, double>::first);
    for (const auto& [column, value] : open_) {
      if (std::ssize(columns_) > starts_.back() && columns_.back() == column) {
        values_.back() += value;
      } else {
        columns_.push_back(column);
        values_.push_back(value);
      }
    }
    starts_.push_back(static_cast<int>(columns_.size()));
    open_.clear();
  }

  /// Of the rows that have ended.
  [[nodiscard]] Eigen::Map<const RowMatrix> matrix(Eigen::Index columns) const {
    return {std::ssize(starts_) - 1, columns, std::ssize(values_), starts_.data(), columns_.data(), values_.data()};
  }

 private:
  std::vector<std::pair<int, double>> open_;
  std::vector<int> starts_{0};
  std::vector<int> columns_;
  std::vector<double> values_;
};

}  // namespace coapt::linalg::detail
