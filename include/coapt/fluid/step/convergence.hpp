// When a linear system of a flow counts as solved.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "coapt/fluid/step/linear_flow.hpp"

namespace coapt::fluid::detail {

/// What forming b - op x leaves in it. A row has up to a hundred terms, which together are about its diagonal one.
template <int B>
double round_off(const linalg::Operator<B>& op, double load, const Vector& x) {
  return 100 * std::numeric_limits<double>::epsilon() * (load + x.cwiseQuotient(op.weights()).norm());
}

/// The residual that a tolerance allows at x. It is never more than that share of the `load`, the norm of b.
template <int Dim>
double tolerated(const LinearFlow<Dim>& flow, double load, const Vector& x, double tolerance) {
  return tolerance * std::min(load, flow.magnitude(x));
}

/// A target comes from a guess, and the solution may be so much larger that its round-off is more. A solve that misses
/// its target is therefore judged again by what it has found. The cap keeps a singular system an error.
template <int Dim>
linalg::Report solve_to_round_off(LinearFlow<Dim>& flow, const linalg::Operator<Dim + 1>& op, const Vector& b,
                                  Vector& x, double target) {
  try {
    return flow.solver().solve(op, b, x, target);
  } catch (const SolveError&) {
    const double load = op.norm(b);
    const double needed = std::max(tolerated(flow, load, x, flow.options().tolerance), round_off(op, load, x));
    if (!std::isfinite(needed) || std::min(needed, 1e-3 * load) <= target) {
      throw;
    }
    return flow.solver().solve(op, b, x, std::min(needed, 1e-3 * load));
  }
}

/// Improves the guess x until its residual is tolerated, or is round-off. The solution sets that bound, so a guess that
/// is far from it takes more than one solve.
template <int Dim>
void converge(LinearFlow<Dim>& flow, const linalg::Operator<Dim + 1>& op, const Vector& b, Vector& x,
              double tolerance) {
  const double load = op.norm(b);
  const auto needed = [&] { return std::max(tolerated(flow, load, x, tolerance), round_off(op, load, x)); };
  double target = flow.magnitude(x) > 0 ? needed() : std::max(needed(), tolerance * load);
  while (true) {
    const double residual = flow.solve(op, b, x, target).residual;
    if (target = needed(); residual <= 2 * target) {
      return;
    }
  }
}

}  // namespace coapt::fluid::detail
