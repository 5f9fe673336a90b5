// L U of a sparse matrix, by Eigen's SparseLU or SuiteSparse's KLU.
#pragma once

#include <cstdint>
#include <functional>

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg::detail {

/// Eliminates in minimum-degree order, and pivots on the diagonal where it can, as suits a finite-element matrix.
/// The matrix alone decides which library works, so that a restart finds the same factors. Its members have Eigen's
/// names, so that it is an EigenSparseSolver.
class SparseLu {
 public:
  void compute(const SparseMatrix& matrix);

  /// It is no success if the matrix is singular.
  [[nodiscard]] Eigen::ComputationInfo info() const { return solve_ ? Eigen::Success : Eigen::NumericalIssue; }

  /// Two threads must not call this at once, since KLU keeps its workspace with the factors.
  [[nodiscard]] Vector solve(const Vector& b) const { return solve_(b); }

  /// The number of entries in L.
  [[nodiscard]] std::int64_t fill() const { return fill_; }

 private:
  /// A diagonal entry is the pivot unless it is less than this share of the largest in its column.
  static constexpr double pivot_threshold = 1e-4;

  void compute_supernodal(const SparseMatrix& matrix);
  bool compute_thin(const SparseMatrix& matrix);

  std::function<Vector(const Vector&)> solve_;  // It owns the factors, whose type only its maker knows.
  std::int64_t fill_ = 0;
};

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/direct/sparse_lu.ipp"
#endif
