// The system of one step of a flow, with its prescribed velocities and its extra unknowns, ready to be solved.
#pragma once

#include "coapt/fluid/step/linear_flow.hpp"

namespace coapt::fluid::detail {

template <int Dim>
class Posed {
 public:
  Posed(LinearFlow<Dim>& flow, const stepping::Step& step);

  /// The system that the flow has already assembled and constrained, with a guess at its solution.
  Posed(LinearFlow<Dim>& flow, Vector x);

  [[nodiscard]] const Vector& x() const { return x_; }

  /// The residual that a tolerance allows at x, and never less than round-off.
  [[nodiscard]] double tolerated(double tolerance) const;

  [[nodiscard]] double residual() const;
  void solve(double target);
  void converge(double tolerance);

 private:
  static Vector guess(LinearFlow<Dim>& flow, const stepping::Step& step);

  LinearFlow<Dim>* flow_;
  Vector x_;
  linalg::Operator<Dim + 1> op_;
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/step/posed.ipp"
#endif
