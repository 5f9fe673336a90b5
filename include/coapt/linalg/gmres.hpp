// Flexible GMRES, preconditioned on the right, in the operator's own norm.
#pragma once

#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <utility>
#include <vector>

#include "coapt/linalg/operator.hpp"

namespace coapt::linalg {

/// What GMRES needs of a matrix.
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
      previous_ = x;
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

  static Vector& slot(std::vector<Vector>& vectors, int k) {
    vectors.resize(std::max<std::size_t>(vectors.size(), k + 1));
    return vectors[k];
  }

  /// Puts the weighted residual first in the basis, and returns its length.
  template <WeightedOperator A>
  double start(const A& op, const Vector& b, const Vector& x) {
    if (x.isZero(0)) {
      work_.setZero(x.size());
    } else {
      op.multiply(x, work_);
    }
    return (slot(basis_, 0) = (b - work_).cwiseProduct(op.weights())).norm();
  }

  template <WeightedOperator A, class Precondition>
  int cycle(const A& op, const Precondition& precondition, double residual, double target, int limit, Vector& x) {
    Eigen::MatrixXd hessenberg = Eigen::MatrixXd::Zero(restart + 1, restart);
    std::vector<Eigen::JacobiRotation<double>> rotations(restart);
    Vector rhs = residual * Vector::Unit(restart + 1, 0);
    double length = residual;
    int k = 0;
    for (; k < std::min(restart, limit) && std::abs(rhs[k]) > target; ++k) {
      Vector& next = slot(basis_, k + 1);
      basis_[k] /= length;
      work_ = basis_[k].cwiseQuotient(op.weights());
      precondition(work_, slot(directions_, k));
      op.multiply(directions_[k], next);
      next.array() *= op.weights().array();
      auto column = hessenberg.col(k);
      column.head(k + 1) = orthogonalize(k + 1);
      column[k + 1] = length = next.norm();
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

  /// Classical Gram-Schmidt on basis vector `count`, in stretches that stay in the first cache.
  Vector orthogonalize(int count) {
    Vector& vector = basis_[count];
    const int size = static_cast<int>(vector.size());
    const int parts = part_count(size, grain);
    Eigen::MatrixXd partial = Eigen::MatrixXd::Zero(count, parts);
    for_each_part(parts, [&](int part) {
      Vector sums = Vector::Zero(count);
      for_each_stretch(part_of(size, part, parts), [&](int begin, int length) {
        for (int i = 0; i < count; ++i) {
          sums[i] += basis_[i].segment(begin, length).dot(vector.segment(begin, length));
        }
      });
      partial.col(part) = sums;
    });
    Vector projections = partial.rowwise().sum();
    add_combination(basis_, -projections, vector);
    return projections;
  }

  static void add_combination(const std::vector<Vector>& vectors, const Vector& amounts, Vector& sum) {
    const auto add = [&](int begin, int length) {
      for (int i = 0; i < amounts.size(); ++i) {
        sum.segment(begin, length) += amounts[i] * vectors[i].segment(begin, length);
      }
    };
    parallel_for(static_cast<int>(sum.size()), [&](Range range) { for_each_stretch(range, add); }, grain);
  }

  template <std::invocable<int, int> Work>
  static void for_each_stretch(Range range, const Work& work) {
    constexpr int stretch = 1024;
    for (int begin = range.begin; begin < range.end; begin += stretch) {
      work(begin, std::min(stretch, range.end - begin));
    }
  }

  static constexpr int grain = 12288;
  std::vector<Vector> basis_;
  std::vector<Vector> directions_;
  Vector work_;
  Vector previous_;
};

}  // namespace coapt::linalg
