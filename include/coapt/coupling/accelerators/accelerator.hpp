// The concept of what speeds up a fixed-point iteration.
#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <utility>

#include "coapt/core/error.hpp"
#include "coapt/core/state.hpp"
#include "coapt/core/types.hpp"
#include "coapt/core/virtual.hpp"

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

/// Holds any Accelerator, with all the optional parts of that concept.
class AnyAccelerator {
 public:
  template <class A>
    requires(!std::same_as<A, AnyAccelerator> && Accelerator<A>)
  explicit AnyAccelerator(A accelerator) : calls_(std::make_unique<CallsTo<A>>(std::move(accelerator))) {}

  void start() { calls_->start(); }
  [[nodiscard]] Vector next(const Vector& guess, const Vector& response, const Derivative& derivative) {
    return calls_->next(guess, response, derivative);
  }
  void finish(const Vector& guess, const Vector& response) { calls_->finish(guess, response); }
  void forget() { calls_->forget(); }
  void archive(Archive& archive) { calls_->archive(archive); }

 private:
  struct Calls : coapt::detail::Virtual {
    virtual void start() = 0;
    virtual Vector next(const Vector& guess, const Vector& response, const Derivative& derivative) = 0;
    virtual void finish(const Vector& guess, const Vector& response) = 0;
    virtual void forget() = 0;
    virtual void archive(Archive& archive) = 0;
  };

  template <Accelerator A>
  struct CallsTo final : Calls {
    A held;

    explicit CallsTo(A given) : held(std::move(given)) {}
    void start() override { held.start(); }
    Vector next(const Vector& guess, const Vector& response, const Derivative& derivative) override {
      return held.next(guess, response, derivative);
    }
    void finish(const Vector& guess, const Vector& response) override { detail::finish(held, guess, response); }
    void forget() override { detail::forget(held); }
    void archive(Archive& archive) override { coapt::detail::archive_if_any(archive, held); }
  };

  std::unique_ptr<Calls> calls_;
};

}  // namespace coapt::coupling
