// What linear solvers are given: a block matrix, perhaps bordered, and the norm to measure residuals in.
#pragma once

#include <cmath>

#include "coapt/linalg/block_matrix.hpp"
#include "coapt/linalg/border.hpp"

namespace coapt::linalg {

template <int B>
class Operator {
 public:
  explicit Operator(const BlockMatrix<B>& matrix) : matrix_(&matrix), weights_(matrix.size()) {
    for (int node = 0; node < matrix.nodes(); ++node) {
      weights_.segment<B>(B * node) = matrix(node, node).diagonal();
    }
    weights_ = (weights_.array() != 0).select(weights_.array().abs().rsqrt(), 1.0);
  }
  explicit Operator(const BlockMatrix<B>&&) = delete;

  /// The same matrix with the extra unknowns of `border` eliminated.
  [[nodiscard]] Operator bordered(const Border& border) const {
    Operator result = *this;
    result.border_ = &border;
    return result;
  }
  void bordered(const Border&&) const = delete;

  [[nodiscard]] const BlockMatrix<B>& matrix() const { return *matrix_; }

  /// One over the root of each diagonal entry. Weighted rows compare alike whatever their units.
  [[nodiscard]] const Vector& weights() const { return weights_; }
  [[nodiscard]] double norm(const Vector& residual) const { return residual.cwiseProduct(weights_).norm(); }

  void multiply(const Vector& x, Vector& y) const {
    matrix_->multiply(x, y);
    if (border_ != nullptr) {
      border_->condense(x, y);
    }
  }

  /// The whole matrix, with the border's unknowns last.
  [[nodiscard]] SparseMatrix to_sparse() const {
    Triplets entries = matrix_->triplets();
    int size = matrix_->size();
    if (border_ != nullptr) {
      entries.insert(entries.end(), border_->entries().begin(), border_->entries().end());
      size += border_->size();
    }
    return sparse_matrix(size, size, entries);
  }

 private:
  const BlockMatrix<B>* matrix_;
  const Border* border_ = nullptr;
  Vector weights_;
};

/// How a linear solve went.
struct Report {
  bool converged = false;
  int iterations = 0;
  int factorizations = 0;  ///< sparse direct ones
  double initial = 0;      ///< norm of the first residual
  double residual = 0;     ///< norm of the last one, computed afresh from the solution

  /// Appends a later attempt at the same system.
  Report& operator+=(const Report& later) {
    converged = later.converged;
    iterations += later.iterations;
    factorizations += later.factorizations;
    residual = later.residual;
    return *this;
  }
};

/// `prepare` announces a new matrix. `solve` then improves x until `op.norm(b - op x)` is at most the target.
template <class S, int B>
concept LinearSolver = std::movable<S> && requires(S& solver, const Operator<B>& op, const Vector& b, Vector& x) {
  solver.prepare(op.matrix());
  { solver.solve(op, b, x, 0.0) } -> std::same_as<Report>;
};

}  // namespace coapt::linalg
