// The bodies of what append.hpp declares.
#pragma once

#include "coapt/linalg/matrix/append.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC void append(const SparseMatrix& matrix, double factor, int row, int column, Triplets& entries) {
  for (int j = 0; j < matrix.cols(); ++j) {
    for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
      entries.emplace_back(row + entry.row(), column + j, factor * entry.value());
    }
  }
}

COAPT_FUNC void stack(RowMatrix& upper, const RowMatrix& lower) {
  upper.conservativeResize(upper.rows() + lower.rows(), lower.cols());
  upper.makeCompressed();
  upper.bottomRows(lower.rows()) = lower;
}

COAPT_FUNC void stack(Vector& upper, const Vector& lower) {
  upper.conservativeResize(upper.size() + lower.size());
  upper.tail(lower.size()) = lower;
}

}  // namespace coapt::linalg::detail
