// Maximises a concave function of multipliers that must not be negative, from its gradient alone.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>

#include "coapt/core/archive.hpp"
#include "coapt/core/interrupt.hpp"
#include "coapt/core/types.hpp"

namespace coapt::contact {

/// Both are projected gradient methods, which find their own step.
enum class Ascent : std::uint8_t {
  uzawa,     ///< the step is the inverse of the greatest curvature met
  spectral,  ///< the inverse of the latest curvature, with a non-monotone safeguard (Birgin, Martinez and Raydan 2000)
};

namespace detail {

class Climber {
 public:
  Climber(Ascent method, int limit) : method_(method), limit_(limit) {}

  /// Ends where no constraint's excess is above its tolerance, nor below minus that where it has a multiplier.
  /// The last call of `excess_at` is with the result.
  template <std::invocable<const Vector&> Excess>
  void climb(const Excess& excess_at, const Vector& tolerances, Vector& multipliers) {
    Vector excess = excess_at(multipliers);
    double height = 0;  // by the trapezoidal rule, which is exact for a linear structure
    std::array<double, 10> recent{};
    steepest_ = 0;
    for (int iteration = 0;; ++iteration) {
      coapt::detail::stop_if_interrupted();
      const Vector unmet = (multipliers.array() > 0).select(excess.cwiseAbs(), excess);
      if ((unmet.array() <= tolerances.array()).all()) {
        return;
      }
      if (iteration == limit_) {
        throw SolveError(
            fmt::format("the contact's dual problem did not converge in {} iterations, with a constraint off by "
                        "{:.3g}; shorten the step, or use the barrier",
                        limit_, unmet.maxCoeff()));
      }
      Vector change = (multipliers + step_ * excess).cwiseMax(0) - multipliers;
      Vector next = try_step(excess_at, multipliers, change);
      const double floor = method_ == Ascent::uzawa ? height : std::ranges::min(recent);
      if (height + change.dot(excess + next) / 2 < floor) {
        change *= change.dot(excess) / change.dot(excess - next);
        next = try_step(excess_at, multipliers, change);
      }
      height += change.dot(excess + next) / 2;
      recent[iteration % recent.size()] = height;
      choose_step(change, (change.array() != 0).select(excess - next, 0.0), 1e-3 * unmet.maxCoeff(), iteration);
      multipliers += change;
      excess = std::move(next);
    }
  }

  void archive(Archive& archive);

 private:
  /// A load that a body cannot take is cut back.
  template <class Excess>
  static Vector try_step(const Excess& excess_at, const Vector& multipliers, Vector& change) {
    for (int cuts = 0; cuts < 5; ++cuts, change /= 10) {
      try {
        return excess_at(multipliers + change);
      } catch (const SolveError&) {
        continue;
      }
    }
    return excess_at(multipliers + change);
  }

  void choose_step(const Vector& change, const Vector& relief, double faint, int iteration);

  Ascent method_;
  int limit_;
  double step_ = 1e-24;  // harmless in any units, and raised until the bodies are seen to yield
  bool calibrated_ = false;
  double steepest_ = 0;
};

}  // namespace detail
}  // namespace coapt::contact

#ifndef COAPT_COMPILED
#include "coapt/contact/dual/ascent.ipp"
#endif
