// A few extra unknowns around a large matrix, such as those of a thin structure around a fluid's.
#pragma once

#include <algorithm>

#include "coapt/linalg/block_matrix.hpp"
#include "coapt/linalg/sparse_lu.hpp"

namespace coapt::linalg {

/// The blocks E, F and G of the matrix [A E; F G], whose extra equations have no right-hand side.
class Border {
 public:
  /// `entries` are numbered as in the whole matrix: the `inner` unknowns of A first, then the `extra` ones.
  Border(int inner, int extra, const Triplets& entries) : entries_(entries), rows_(extra, inner) {
    Triplets columns;
    Triplets rows;
    Triplets corner;
    for (const auto& entry : entries) {
      const int last = std::max(entry.row(), entry.col());
      require(std::min(entry.row(), entry.col()) >= 0 && last >= inner && last < inner + extra,
              "the entry ({}, {}) is not in a border of {} unknowns around {}", entry.row(), entry.col(), extra, inner);
      if (entry.row() < inner) {
        columns.emplace_back(entry.row(), entry.col() - inner, entry.value());
      } else if (entry.col() < inner) {
        rows.emplace_back(entry.row() - inner, entry.col(), entry.value());
      } else {
        corner.emplace_back(entry.row() - inner, entry.col() - inner, entry.value());
      }
    }
    if (extra == 0) {
      return;
    }
    columns_ = sparse_matrix(inner, extra, columns);
    rows_.setFromTriplets(rows.begin(), rows.end());
    corner_.compute(sparse_matrix(extra, extra, corner));
    if (corner_.info() != Eigen::Success) {
      throw SolveError("the equations that border the matrix are singular");
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(rows_.rows()); }
  [[nodiscard]] const Triplets& entries() const { return entries_; }

  /// y -= E inverse(G) F x, which eliminates the extra unknowns.
  void condense(const Vector& x, Vector& y) const {
    if (size() > 0) {
      y.noalias() -= columns_ * corner_.solve(rows_ * x);
    }
  }

 private:
  Triplets entries_;
  SparseMatrix columns_;
  Eigen::SparseMatrix<double, Eigen::RowMajor> rows_;
  detail::SparseLu corner_;
};

}  // namespace coapt::linalg
