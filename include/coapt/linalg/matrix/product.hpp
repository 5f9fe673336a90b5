// A sparse matrix that is kept as the product of two.
#pragma once

#include <concepts>

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg {

/// The factors may have far fewer entries than the matrix.
struct Product {
  SparseMatrix outer;
  RowMatrix inner;

  Product() = default;
  template <class Left, class Right>
  Product(const Eigen::SparseMatrixBase<Left>& left, const Eigen::SparseMatrixBase<Right>& right)
      : outer(left), inner(right) {}

  /// Of a matrix that is given whole.
  Product(const SparseMatrix& matrix)  // NOLINT(*-explicit-*)
      : outer(matrix.rows(), matrix.rows()), inner(matrix) {
    outer.setIdentity();
  }

  [[nodiscard]] Vector operator*(const Vector& x) const { return outer * Vector(inner * x); }
  [[nodiscard]] SparseMatrix whole() const { return outer * SparseMatrix(inner); }
};

namespace detail {

/// Calls `visit(node, entries)` for each node of B unknowns that has an entry in column k, or in row k of a RowMatrix.
template <int B, int Order, std::invocable<int, const Vec<B>&> Visit>
void for_each_block(const Eigen::SparseMatrix<double, Order>& matrix, int k, const Visit& visit) {
  for (typename Eigen::SparseMatrix<double, Order>::InnerIterator entry(matrix, k); entry;) {
    const int node = entry.index() / B;
    Vec<B> entries = Vec<B>::Zero();
    for (; entry && entry.index() / B == node; ++entry) {
      entries[entry.index() % B] = entry.value();
    }
    visit(node, entries);
  }
}

}  // namespace detail

}  // namespace coapt::linalg
