// The fixed-point iteration between two solvers, and the concept of what speeds it up.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <string>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/core/types.hpp"

namespace coapt::coupling {

/// Roughly how the response changes with a change of the guess. It is empty if the solvers cannot tell.
using Derivative = std::function<Vector(const Vector&)>;

/// `start()` begins an iteration. `next(guess, response, derivative)` gives the guess to try after one that had that
/// response. One that learns from step to step may also give `finish(guess, response)`, which is told the exchange
/// that converged, and `forget()`, which is called when the step size changes; it is then Archivable.
template <class A>
concept Accelerator = std::movable<A> && requires(A& accelerator, const Vector& x, const Derivative& derivative) {
  accelerator.start();
  { accelerator.next(x, x, derivative) } -> std::convertible_to<Vector>;
};

/// When an iteration ends.
struct Convergence {
  double absolute = 0;  ///< no entry of the response may differ from the guess by more than this,
  double relative = 0;  ///< or by more than this times the largest entry
  int limit = 100;      ///< of exchanges
};

namespace detail {

/// Only the two ends of a long one.
inline std::string history_text(const std::vector<double>& misses) {
  constexpr int end = 8;
  std::string text;
  for (int k = 0; k < std::ssize(misses); ++k) {
    if (k < end || k >= std::ssize(misses) - end) {
      text += fmt::format("{}{:.2e}", k == 0 ? "" : ", ", misses[k]);
    } else if (k == end) {
      text += ", ...";
    }
  }
  return text;
}

template <Accelerator A>
void finish(A& accelerator, const Vector& guess, const Vector& response) {
  if constexpr (requires { accelerator.finish(guess, response); }) {
    accelerator.finish(guess, response);
  }
}

template <Accelerator A>
void forget(A& accelerator) {
  if constexpr (requires { accelerator.forget(); }) {
    accelerator.forget();
  }
}

}  // namespace detail

/// Moves x until `respond(x)` agrees with it, and returns the number of calls. The last call is for the x that it ends
/// with. A failure lists the differences so far.
template <std::invocable<const Vector&> Respond, Accelerator A>
int fixed_point(const Respond& respond, Vector& x, A& accelerator, const Convergence& until,
                const Derivative& derivative = {}) {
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
    if (std::ssize(misses) >= until.limit || !response.allFinite()) {
      throw SolveError(
          fmt::format("fluid and structure did not agree to {:.3g} in {} exchanges, where they differed by {}; raise "
                      "the iteration limit, "
                      "or choose another accelerator",
                      tolerance, misses.size(), detail::history_text(misses)));
    }
    x = accelerator.next(x, response, derivative);
  }
}

}  // namespace coapt::coupling
