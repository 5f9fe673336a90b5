// A few extra unknowns around a large matrix, such as those of a thin structure around a fluid's.
#pragma once

#include "coapt/linalg/direct/sparse_lu.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg {

/// The blocks E, F and G of the matrix [A E; F G], whose extra equations have no right-hand side.
class Border {
 public:
  /// `entries` are numbered as in the whole matrix: the `inner` unknowns of A first, then the `extra` ones.
  Border(int inner, int extra, const Triplets& entries);

  [[nodiscard]] int size() const { return static_cast<int>(rows_.rows()); }
  [[nodiscard]] const Triplets& entries() const { return entries_; }

  /// y -= E inverse(G) F x, which eliminates the extra unknowns.
  void condense(const Vector& x, Vector& y) const;

  /// The extra unknowns that go with x if their equations have a load c: inverse(G) (c - F x). x may be longer than
  /// the unknowns of A, or empty for zero.
  [[nodiscard]] Vector extras(const Vector& load, const Vector& x = {}) const;

  /// E
  [[nodiscard]] const SparseMatrix& columns() const { return columns_; }

 private:
  Triplets entries_;
  SparseMatrix columns_;
  Eigen::SparseMatrix<double, Eigen::RowMajor> rows_;
  detail::SparseLu corner_;
};

}  // namespace coapt::linalg

#ifndef COAPT_COMPILED
#include "coapt/linalg/operator/border.ipp"
#endif
