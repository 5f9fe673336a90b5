// Backward differentiation formulas, and the description of a time step that every model takes.
#pragma once

#include <array>
#include <concepts>

#include "coapt/core/archive.hpp"

namespace coapt::stepping {

/// Weights of the last values of a quantity, the most recent first.
using Weights = std::array<double, 3>;

/// One implicit multistep step, in which dy/dt = rate (y - sum of memory[k] past[k]).
struct Step {
  double time = 0;           ///< at the end of the step
  double size = 0;           ///< zero for a steady state
  double rate = 0;           ///< zero for a steady state
  Weights memory{1};         ///< where y would stay if its derivative were zero
  Weights extrapolation{1};  ///< y at the end of the step, to the order of the formula

  void archive(Archive& archive) {
    archive("time", time);
    archive("size", size);
    archive("rate", rate);
    archive("memory", memory);
    archive("extrapolation", extrapolation);
  }
};

/// Describes the step that follows `taken` steps and starts at `now`.
template <class I>
concept TimeIntegrator = std::copyable<I> && requires(const I& integrator, int taken, double now) {
  { integrator.step(taken, now) } -> std::same_as<Step>;
};

/// Backward Euler: first order, and damps every oscillation.
class Bdf1 {
 public:
  explicit Bdf1(double size) : size_(size) { require_positive("the time step", size); }

  [[nodiscard]] Step step(int /*taken*/, double now) const {
    return {.time = now + size_, .size = size_, .rate = 1 / size_};
  }

 private:
  double size_;
};

/// Second order. The first step is backward Euler.
class Bdf2 {
 public:
  explicit Bdf2(double size) : first_(size) {}

  [[nodiscard]] Step step(int taken, double now) const {
    Step result = first_.step(taken, now);
    if (taken > 0) {
      result.rate *= 1.5;
      result.memory = {4.0 / 3, -1.0 / 3};
      result.extrapolation = {2, -1};
    }
    return result;
  }

 private:
  Bdf1 first_;
};

}  // namespace coapt::stepping
