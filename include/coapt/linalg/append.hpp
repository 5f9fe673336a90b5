// Builds a sparse matrix from blocks.
#pragma once

#include "coapt/linalg/block_matrix.hpp"

namespace coapt::linalg::detail {

/// Appends a sparse matrix times `factor` with its first entry at (row, column).
inline void append(const SparseMatrix& matrix, double factor, int row, int column, Triplets& entries) {
  for (int j = 0; j < matrix.cols(); ++j) {
    for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
      entries.emplace_back(row + entry.row(), column + j, factor * entry.value());
    }
  }
}

}  // namespace coapt::linalg::detail
