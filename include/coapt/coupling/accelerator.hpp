// The fixed-point iteration between two solvers, and what speeds it up.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <utility>

#include "coapt/core/archive.hpp"
#include "coapt/core/types.hpp"

namespace coapt::coupling {

/// `start()` begins an iteration. `next(guess, response)` gives the guess to try after one that had that response.
/// If it carries anything from one iteration to the next, it is Archivable.
template <class A>
concept Accelerator = std::movable<A> && requires(A& accelerator, const Vector& x) {
  accelerator.start();
  { accelerator.next(x, x) } -> std::convertible_to<Vector>;
};

/// Goes a share of the way to the response, which it takes from the last two residuals: (5) of Astorino et al. (2009).
class Aitken {
 public:
  /// `first` is the share before anything is known; too large a one throws a light structure far. Each later iteration
  /// starts with what would have been best for the one before, if that is less.
  explicit Aitken(double first = 0.05) : most_(first) {
    require(first > 0 && first <= 1, "Aitken's first share must lie above 0 and at most at 1, not {}", first);
  }

  void start() {
    residual_.resize(0);
    share_ = first_;
    turns_ = 0;
  }

  [[nodiscard]] Vector next(const Vector& guess, const Vector& response) {
    const Vector before = std::exchange(residual_, response - guess);
    if (before.size() > 0 && before != residual_) {
      share_ *= -before.dot(residual_ - before) / (residual_ - before).squaredNorm();
    }
    if (++turns_ == 2 && share_ > 0) {
      first_ = std::min(share_, most_);
    }
    return guess + share_ * residual_;
  }

  void archive(Archive& archive) { archive("first", first_); }

 private:
  double most_;
  double first_ = most_;
  double share_ = most_;
  int turns_ = 0;
  Vector residual_;
};

/// Moves x until no entry of `respond(x)` differs from it by more than the tolerance, and returns the number of calls.
/// The last call is for the x that it ends with.
template <std::invocable<const Vector&> Respond, Accelerator A>
int fixed_point(const Respond& respond, Vector& x, A& accelerator, double tolerance, int limit) {
  accelerator.start();
  for (int calls = 1;; ++calls) {
    const Vector response = respond(x);
    require(response.size() == x.size(), "a guess of {} values had a response of {}", x.size(), response.size());
    const double miss = (response - x).template lpNorm<Eigen::Infinity>();
    if (miss <= tolerance && response.allFinite()) {
      return calls;
    }
    if (calls >= limit || !response.allFinite()) {
      throw SolveError(fmt::format(
          "fluid and structure still differ by {:.3g} after {} exchanges, where {:.3g} was needed; raise the "
          "limit, or use the implicit scheme",
          miss, calls, tolerance));
    }
    x = accelerator.next(x, response);
  }
}

}  // namespace coapt::coupling
