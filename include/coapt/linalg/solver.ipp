// The bodies of what solver.hpp declares. It always includes them, at its end.
#pragma once

#include <cmath>

namespace coapt::linalg {

template <int B>
void Automatic<B>::prepare(const BlockMatrix<B>& matrix) {
  direct_.prepare(matrix);
  iterative_ = matrix.size() > small_size && --direct_turns_ < 0;
  if (iterative_) {
    direct_turns_ = 0;
    multigrid_.prepare(matrix);
  }
}

template <int B>
Report Automatic<B>::solve(const Operator<B>& op, const Vector& b, Vector& x, double target) {
  if (!iterative_) {
    return direct_.solve(op, b, x, target);
  }
  Report report = multigrid_.solve(op, b, x, target);
  if (!report.converged && (B < 4 || op.size() <= large_size)) {
    iterative_ = false;
    direct_turns_ = pause_;
    pause_ *= 2;
    report += direct_.solve(op, b, x, target);
  }
  return report;
}

template <int B>
void Automatic<B>::archive(Archive& archive) {
  archive("multigrid", multigrid_);
  archive("direct", direct_);
  archive("direct_turns", direct_turns_);
  archive("pause", pause_);
}

template <int B>
void Solver<B>::prepare(const BlockMatrix<B>& matrix) {
  const Stopwatch watch(statistics_.seconds["preconditioner"]);
  held_->prepare(matrix);
}

template <int B>
Report Solver<B>::solve(const Operator<B>& op, const Vector& b, Vector& x, double target) {
  check_sizes(op.size(), b, x);
  const Stopwatch watch(statistics_.seconds["linear_solve"]);
  if (b.isZero(0)) {
    x.setZero();
  }
  const Report report = held_->solve(op, b, x, target);
  ++statistics_.counts["linear_solves"];
  statistics_.counts["linear_iterations"] += report.iterations;
  statistics_.counts["factorizations"] += report.factorizations;
  if (!std::isfinite(report.residual) || !std::isfinite(target) || !x.allFinite()) {
    throw SolveError("the linear system holds values that are not finite; check the boundary data and the loads");
  }
  if (!report.converged) {
    throw SolveError(
        fmt::format("the linear solver stopped at a residual of {:.3g} after {} iterations, where {:.3g} was needed; "
                    "the problem may be singular, the solver too weak, or the tolerance below round-off",
                    report.residual, report.iterations, target));
  }
  return report;
}

template <int B>
Report Solver<B>::solve(const System<B>& system, Vector& x, double tolerance) {
  check_sizes(system.matrix.size(), system.load, x);
  prepare(system.matrix);
  const Operator<B> op(system.matrix);
  return solve(op, system.load, x, tolerance * op.norm(system.load));
}

template <int B>
void Solver<B>::archive(Archive& archive) {
  Archiver reused{[&](Archive& inner) {
    if (!inner.loading() || !inner.empty()) {  // as a cluster's solver leaves it
      held_->archive(inner);
    }
  }};
  archive("reused", reused);
  archive("statistics", statistics_);
}

template <int B>
void Solver<B>::check_sizes(int rows, const Vector& b, const Vector& x) {
  require(x.size() == rows && b.size() == rows, "the guess has {} entries and the load {}, but the matrix has {} rows",
          x.size(), b.size(), rows);
}

template <int B>
Solver<B>::Solver() : Solver(std::conditional_t<B <= 4, Automatic<B>, Direct>{}) {}

}  // namespace coapt::linalg
