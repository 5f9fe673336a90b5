// The fixed-point iteration between two solvers.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <string>
#include <vector>

#include "coapt/coupling/accelerators/accelerator.hpp"

namespace coapt::coupling {

/// When an iteration ends.
struct Convergence {
  double absolute = 0;        ///< no entry of the response may differ from the guess by more than this,
  double relative = 0;        ///< or by more than this times the largest entry
  int iteration_limit = 100;  ///< of exchanges
};

/// Of a scheme that solves fluid and structure in turn.
struct IterationOptions {
  /// By how much the displacement that the fluid saw may differ from the structure's. It is relative to the structure's
  /// size in Partitioned, and to the largest displacement so far in DirichletNeumann.
  double tolerance = 1e-6;
  int iteration_limit = 500;

  void check() const;
};

namespace detail {

/// Only the two ends of a long one.
std::string history_text(const std::vector<double>& misses);

}  // namespace detail

/// Moves x until `respond(x)` agrees with it, and returns the number of calls. The last call is for the x that it ends
/// with. A failure lists the differences so far.
template <std::invocable<const Vector&> Respond, Accelerator A>
int fixed_point(const Respond& respond, Vector& x, A& accelerator, const Convergence& until,
                const Derivative& derivative = {}) {
  require(until.absolute > 0 || until.relative > 0, "a fixed-point iteration needs a tolerance");
  std::vector<double> misses;
  const auto attempt = [&]() -> Vector {
    try {
      return respond(x);
    } catch (const SolveError& error) {
      if (misses.empty()) {
        throw;
      }
      throw SolveError(fmt::format("{}; fluid and structure had differed by {} in the exchanges before", error.what(),
                                   detail::history_text(misses)));
    }
  };
  accelerator.start();
  for (;;) {
    const Vector response = attempt();
    require(response.size() == x.size(), "a guess of {} values had a response of {}", x.size(), response.size());
    misses.push_back(response.allFinite() ? (response - x).lpNorm<Eigen::Infinity>() : HUGE_VAL);
    const double tolerance = std::max(until.absolute, until.relative * x.lpNorm<Eigen::Infinity>());
    if (misses.back() <= tolerance) {
      detail::finish(accelerator, x, response);
      return static_cast<int>(misses.size());
    }
    if (std::ssize(misses) >= until.iteration_limit || !response.allFinite()) {
      throw SolveError(
          fmt::format("fluid and structure did not agree to {:.3g} in {} exchanges, where they differed by {}; raise "
                      "the iteration limit, or choose another accelerator",
                      tolerance, misses.size(), detail::history_text(misses)));
    }
    x = accelerator.next(x, response, derivative);
  }
}

}  // namespace coapt::coupling

#ifndef COAPT_COMPILED
#include "coapt/coupling/fixed_point.ipp"
#endif
