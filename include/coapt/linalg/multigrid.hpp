// The iterative solver: GMRES around algebraic multigrid.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/linalg/gmres.hpp"
#include "coapt/linalg/hierarchy.hpp"
#include "coapt/linalg/patch.hpp"

namespace coapt::linalg {

/// The finest level follows every new matrix. The coarse ones are rebuilt when their age has cost as many
/// iterations as a rebuild would, and at regular intervals.
template <int B>
class Multigrid {
 public:
  void prepare(const BlockMatrix<B>& matrix) {
    if (!hierarchy_.fits(matrix) || wasted_ > rebuild_cost || age_ >= lifetime) {
      rebuild(matrix);
    } else {
      hierarchy_.update(matrix);
      ++age_;
    }
  }

  /// The next matrix is too unlike the last for their coarse levels to be shared.
  void forget() { age_ = lifetime; }

  Report solve(const Operator<B>& op, const Vector& b, Vector& x, double target) {
    // Once the patch's residual is zero it stays so, and the cycle never sees the rows in which its matrix is wrong.
    patch_.factorize(op);
    patch_.solve(b, x);
    const auto precondition = [&](const Vector& r, Vector& z) {
      cycle(op.amendment(), r, z);
      patch_.solve(r, z);
    };
    Report report = gmres_.solve(op, precondition, b, x, target, iteration_limit);
    if (!report.converged && age_ > 0) {
      rebuild(op.matrix());
      return report += gmres_.solve(op, precondition, b, x, target, iteration_limit);
    }
    if (report.converged && report.iterations > 0 && report.residual > 0) {
      const double digits = std::log10(report.initial / report.residual);
      if (age_ == 0) {
        fresh_pace_ = std::max(fresh_pace_, report.iterations / digits);
      } else {
        wasted_ += std::max(0.0, report.iterations - fresh_pace_ * digits);
      }
    }
    return report;
  }

  void archive(Archive& archive) {
    archive("hierarchy", hierarchy_);
    archive("age", age_);
    archive("fresh_pace", fresh_pace_);
    archive("wasted", wasted_);
  }

 private:
  static constexpr int iteration_limit = 240;
  static constexpr int lifetime = 25;
  static constexpr double rebuild_cost = 10;

  void cycle(const Amendment* amendment, const Vector& r, Vector& z) {
    if (amendment == nullptr || amendment->embedding.size() == 0) {
      hierarchy_.apply(r, z);
      return;
    }
    Vector smooth;
    hierarchy_.apply(amendment->embedding.transpose() * r, smooth);
    z = amendment->embedding * smooth + amendment->relaxation.cwiseProduct(r);
  }

  void rebuild(const BlockMatrix<B>& matrix) {
    hierarchy_.build(matrix);
    age_ = 0;
    wasted_ = 0;
    fresh_pace_ = 0;
  }

  detail::Hierarchy<B> hierarchy_;
  detail::Patch patch_;
  Gmres gmres_;
  int age_ = 0;            // matrices since the last rebuild
  double fresh_pace_ = 0;  // iterations a digit just after it
  double wasted_ = 0;      // iterations beyond that pace since
};

}  // namespace coapt::linalg
