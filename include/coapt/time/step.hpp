// The description of a time step that every model takes, and the concept of what gives it.
#pragma once

#include <array>
#include <concepts>
#include <functional>
#include <utility>

#include "coapt/core/archive.hpp"

namespace coapt::stepping {

/// Weights of the last values of a quantity, the most recent first.
using HistoryWeights = std::array<double, 3>;

/// One implicit multistep step, in which dy/dt = rate (y - sum of memory[k] past[k]).
struct Step {
  double time = 0;                  ///< at the end of the step
  double size = 0;                  ///< zero for a steady state
  double rate = 0;                  ///< zero for a steady state
  HistoryWeights memory{1};         ///< where y would stay if its derivative were zero
  HistoryWeights extrapolation{1};  ///< y at the end of the step, to the order of the formula

  /// Refuses what an integrator must not give for a step from `now`.
  void check(double now) const;

  void archive(Archive& archive);
};

/// Describes the step that follows `taken` steps and starts at `now`. The steps are counted since the size last
/// changed, so a formula may assume that its past values are equally far apart.
template <class I>
concept TimeIntegrator = requires(const I& integrator, int taken, double now) {
  { integrator.step(taken, now) } -> std::same_as<Step>;
} && std::copyable<I>;

/// Holds any TimeIntegrator.
class AnyIntegrator {
 public:
  template <class Integrator>
    requires(!std::same_as<Integrator, AnyIntegrator> && TimeIntegrator<Integrator>)
  explicit AnyIntegrator(Integrator integrator)
      : step_([integrator = std::move(integrator)](int taken, double now) { return integrator.step(taken, now); }) {}

  [[nodiscard]] Step step(int taken, double now) const { return step_(taken, now); }

 private:
  std::function<Step(int, double)> step_;
};

}  // namespace coapt::stepping

#ifndef COAPT_COMPILED
#include "coapt/time/step.ipp"
#endif
