// The concept of a linear solver, and what one reports.
#pragma once

#include <concepts>

#include "coapt/linalg/operator/operator.hpp"

namespace coapt::linalg {

/// How a linear solve went.
struct Report {
  bool converged = false;
  int iterations = 0;
  int factorizations = 0;  ///< sparse direct ones
  double initial = 0;      ///< norm of the first residual
  double residual = 0;     ///< norm of the last one, computed afresh from the solution

  /// Appends a later attempt at the same system.
  Report& operator+=(const Report& later);
};

/// `solve` improves x until `op.norm(b - op x)` is at most the target. The system is `op`, which `op.multiply` applies
/// and `op.to_sparse()` lists. `prepare` comes before, with `op.approximation()`: that lacks outlets and structures, so
/// it serves a preconditioner only. A solver may also give `forget()`, which says that the next matrix is far from the
/// last, and be Archivable.
template <class S, int B>
concept LinearSolver = requires(S& solver, const Operator<B>& op, const Vector& b, Vector& x) {
  solver.prepare(op.approximation());
  { solver.solve(op, b, x, 0.0) } -> std::same_as<Report>;
} && std::movable<S>;

}  // namespace coapt::linalg

#ifndef COAPT_COMPILED
#include "coapt/linalg/linear_solver.ipp"
#endif
