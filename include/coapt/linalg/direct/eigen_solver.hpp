// Any of Eigen's sparse solvers as a LinearSolver.
#pragma once

#include <concepts>
#include <memory>
#include <vector>

#include "coapt/linalg/direct/sparse_lu.hpp"
#include "coapt/linalg/krylov/gmres.hpp"

namespace coapt::linalg {
namespace detail {

/// Scales a matrix to a unit diagonal, so that pivoting does not depend on units, and returns the factors.
Vector equilibrate(SparseMatrix& matrix);

}  // namespace detail

/// A flow's matrix is not symmetric, so those that read one triangle of it will not converge there.
template <class S>
concept EigenSparseSolver = std::default_initializable<S> && requires(S& solver, const SparseMatrix& a, Vector& b) {
  solver.compute(a);
  b = solver.solve(b);
  { solver.info() } -> std::same_as<Eigen::ComputationInfo>;
};

/// The solver preconditions GMRES, so a factorisation serves later matrices for as long as that is cheaper.
template <EigenSparseSolver Solver>
class EigenSolver {
 public:
  static constexpr bool reports_true_residual = true;

  // GCC 12 fails to instantiate a default member initialiser for this when Direct is made.
  EigenSolver() : state_(std::make_unique<Factors>()) {}

  /// Eigen's solver, to set its options.
  [[nodiscard]] Solver& backend() { return state_->solver; }

  template <int B>
  void prepare(const BlockMatrix<B>& /*matrix*/) {}

  template <int B>
  Report solve(const Operator<B>& op, const Vector& b, Vector& x, double target) {
    reusable_ = reusable_ && op.size() == scale_.size();
    const auto precondition = [&](const Vector& r, Vector& z) {
      Vector padded = Vector::Zero(state_->matrix.rows());
      padded.head(r.size()) = r.cwiseProduct(scale_);
      const Vector solution = state_->solver.solve(padded);
      z = solution.head(r.size()).cwiseProduct(scale_);
    };
    Report report = gmres_.solve(op, precondition, b, x, target, reusable_ ? patience : 0);
    reusable_ = reusable_ && report.iterations <= patience / 2;
    if (!report.converged && std::isfinite(report.residual)) {
      ++report.factorizations;
      reusable_ = factorize(op);
      if (reusable_) {
        report += gmres_.solve(op, precondition, b, x, target, 5 * patience);
      }
    }
    return report;
  }

  /// A factorisation that will serve again is kept as its matrix.
  void archive(Archive& archive) {
    archive("reusable", reusable_);
    if (!reusable_) {
      return;
    }
    SparseMatrix& matrix = state_->matrix;
    const int size = static_cast<int>(matrix.cols());
    std::vector<int> starts(matrix.outerIndexPtr(), matrix.outerIndexPtr() + size + 1);
    std::vector<int> rows(matrix.innerIndexPtr(), matrix.innerIndexPtr() + matrix.nonZeros());
    std::vector<double> values(matrix.valuePtr(), matrix.valuePtr() + matrix.nonZeros());
    archive("scale", scale_);
    archive("starts", starts);
    archive("rows", rows);
    archive("values", values);
    if (archive.loading()) {
      const auto columns = std::ssize(starts) - 1;
      matrix = Eigen::Map<SparseMatrix>(columns, columns, std::ssize(rows), starts.data(), rows.data(), values.data());
      state_->solver.compute(matrix);
    }
  }

 private:
  static constexpr int patience = 20;

  /// Eigen's solvers cannot be moved, and the iterative ones refer to their matrix.
  struct Factors {
    SparseMatrix matrix;
    Solver solver;
  };

  template <int B>
  bool factorize(const Operator<B>& op) {
    SparseMatrix& matrix = state_->matrix = op.to_sparse();
    scale_ = detail::equilibrate(matrix).head(op.size());
    state_->solver.compute(matrix);
    return state_->solver.info() == Eigen::Success;
  }

  std::unique_ptr<Factors> state_;
  Vector scale_;
  Gmres gmres_;
  bool reusable_ = false;
};

/// Sparse LU.
class Direct : public EigenSolver<detail::SparseLu> {
 public:
  Direct() = default;
};

}  // namespace coapt::linalg

#ifndef COAPT_COMPILED
#include "coapt/linalg/direct/eigen_solver.ipp"
#endif
