// Flexible GMRES, preconditioned on the right, in the operator's own norm.
#pragma once

#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <utility>
#include <vector>

#include "coapt/core/interrupt.hpp"
#include "coapt/linalg/linear_solver.hpp"

namespace coapt::linalg {

/// What GMRES needs of a matrix. It may also have `multiply_within(error, z, y)`, which is then called on each z just
/// as the preconditioner gave it, and may err by so much in the weighted norm.
template <class A>
concept WeightedOperator = requires(const A& op, const Vector& x, Vector& y) {
  op.multiply(x, y);
  { op.weights() } -> std::convertible_to<const Vector&>;
};

/// Keeps its basis between solves, and grows it only as far as they need.
class Gmres {
 public:
  /// `precondition(r, z)` sets z to roughly the solution of op z = r. Gives up at `limit` or when a cycle stalls.
  template <WeightedOperator A, std::invocable<const Vector&, Vector&> Precondition>
  Report solve(const A& op, const Precondition& precondition, const Vector& b, Vector& x, double target, int limit) {
    Report report;
    report.initial = report.residual = start(op, b, x);
    while (report.residual > target && report.iterations < limit) {
      detail::assign(previous_, x);
      report.iterations += cycle(op, precondition, report.residual, target, limit - report.iterations, x);
      const double residual = start(op, b, x);
      if (!(residual < report.residual)) {
        x = previous_;
        break;
      }
      if (residual > std::exchange(report.residual, residual) / 2) {
        break;
      }
    }
    report.converged = report.residual <= target;
    if (!report.converged && x.isZero(0)) {  // the product that was saved shows a matrix that is not finite
      op.multiply(x, work_);
      report.residual += work_.norm();
    }
    return report;
  }

 private:
  static constexpr int restart = 60;

  static Vector& slot(std::vector<Vector>& vectors, int k);

  /// Puts the weighted residual first in the basis, and returns its length.
  template <WeightedOperator A>
  double start(const A& op, const Vector& b, const Vector& x) {
    if (x.isZero(0)) {
      work_.setZero(x.size());
    } else {
      op.multiply(x, work_);
    }
    detail::assign(slot(basis_, 0), (b - work_).cwiseProduct(op.weights()));
    return detail::norm_of(basis_[0]);
  }

  template <WeightedOperator A, class Precondition>
  int cycle(const A& op, const Precondition& precondition, double residual, double target, int limit, Vector& x) {
    Eigen::MatrixXd hessenberg = Eigen::MatrixXd::Zero(restart + 1, restart);
    std::vector<Eigen::JacobiRotation<double>> rotations(restart);
    Vector rhs = residual * Vector::Unit(restart + 1, 0);
    const int size = static_cast<int>(x.size());
    double length = residual;
    int k = 0;
    for (; k < std::min(restart, limit) && std::abs(rhs[k]) > target; ++k) {
      coapt::detail::stop_if_interrupted();
      Vector& next = slot(basis_, k + 1);
      detail::for_each_stretch(size, [&](int begin, int count) {
        work_.segment(begin, count) =
            (basis_[k].segment(begin, count) *= 1 / length).cwiseQuotient(op.weights().segment(begin, count));
      });
      precondition(work_, slot(directions_, k));
      if constexpr (requires { op.multiply_within(target, x, next); }) {
        // A direction counts for about the residual that is left, so later products may err more.
        op.multiply_within(target / (4 * std::abs(rhs[k])), directions_[k], next);
      } else {
        op.multiply(directions_[k], next);
      }
      auto column = hessenberg.col(k);
      column.head(k + 1) = project(k + 1, op.weights());
      column[k + 1] = length = add_combination(basis_, -column.head(k + 1), next);
      for (int i = 0; i <= k; ++i) {
        if (i == k) {
          rotations[k].makeGivens(column[k], column[k + 1]);
        }
        column.applyOnTheLeft(i, i + 1, rotations[i].adjoint());
      }
      rhs.applyOnTheLeft(k, k + 1, rotations[k].adjoint());
    }
    const Vector amounts = hessenberg.topLeftCorner(k, k).triangularView<Eigen::Upper>().solve(rhs.head(k));
    add_combination(directions_, amounts, x);
    return k;
  }

  Vector project(int count, const Vector& weights);
  static double add_combination(const std::vector<Vector>& vectors, const Vector& amounts, Vector& sum);

  std::vector<Vector> basis_;
  std::vector<Vector> directions_;
  Vector work_;
  Vector previous_;
};

}  // namespace coapt::linalg

#ifndef COAPT_COMPILED
#include "coapt/linalg/krylov/gmres.ipp"
#endif
