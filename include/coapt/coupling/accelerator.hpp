// The concept of what speeds up a fixed-point iteration.
#pragma once

#include <concepts>
#include <functional>

#include "coapt/core/error.hpp"
#include "coapt/core/types.hpp"

namespace coapt::coupling {

/// Roughly how the response changes with a change of the guess. It is empty if the solvers cannot tell.
using Derivative = std::function<Vector(const Vector&)>;

/// `start()` begins an iteration. `next(guess, response, derivative)` gives the guess to try after one that had that
/// response. One that learns from step to step may also give `finish(guess, response)`, which is told the exchange
/// that converged, and `forget()`, which is called when the step size changes; it is then Archivable.
template <class A>
concept Accelerator = requires(A& accelerator, const Vector& x, const Derivative& derivative) {
  accelerator.start();
  { accelerator.next(x, x, derivative) } -> std::convertible_to<Vector>;
} && std::movable<A>;

namespace detail {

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

}  // namespace coapt::coupling
