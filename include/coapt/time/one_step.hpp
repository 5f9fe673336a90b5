// One-step integrators for thick solids and for flows on moving meshes. Each is a choice of where in a step the forces
// are taken, and of how the displacement follows from the velocities.
#pragma once

#include <concepts>
#include <vector>

#include "coapt/fem/quadrature.hpp"
#include "coapt/time/bdf.hpp"
#include "coapt/time/structural.hpp"

namespace coapt::stepping {

/// Le Tallec, Gerbeau, Hauret and Vidrascu's: second order, and keeps energy, momentum and angular momentum.
/// With some dissipation it is of first order, and the energy can only fall.
struct Conserving {
  double size = 0;
  double dissipation = 0;  ///< alpha, from 0 to 1; at 1 it damps as backward Euler does
};

/// The mean of the forces at the two ends of the step.
struct Trapezoidal {
  double size = 0;
};

/// Calandrini and Aulisa's: forces at Gauss points in time, and a velocity half a step ahead of the displacement.
/// That makes it of first order, and damps the solid.
struct Staggered {
  double size = 0;
  int points = 2;  ///< 1, 2 or 3
};

/// No inertia: the state of rest, or the steady flow, under the loads at the end of the step.
struct Steady {
  double size = 1;
};

/// What all of those come down to. Fill one in for an integrator of your own.
struct OneStep {
  struct Instant {
    double at = 1;  ///< as a fraction of the step
    double weight = 1;
  };

  double size = 0;
  double theta = 1;                   ///< the displacement grows by size (theta v1 + (1 - theta) v0)
  std::vector<Instant> instants{{}};  ///< where the forces are taken
  bool conserving = false;            ///< whether divided differences stand in for derivatives
  bool staggered = false;             ///< whether the mesh's velocity goes from that of the last step to this one's
  bool inertia = true;

  void check() const;

  /// The share that the end of the step has in its mean pressure.
  [[nodiscard]] double lead() const;
};

inline OneStep one_step(OneStep rule) { return rule; }
inline OneStep one_step(const Bdf1& rule) { return {.size = rule.step(0, 0).size}; }
inline OneStep one_step(const Steady& rule) { return {.size = rule.size, .inertia = false}; }
inline OneStep one_step(const Midpoint& rule) { return {rule.size, 0.5, {{0.5, 1}}}; }
inline OneStep one_step(const Trapezoidal& rule) { return {rule.size, 0.5, {{0, 0.5}, {1, 0.5}}}; }

OneStep one_step(const Conserving& rule);
OneStep one_step(const Staggered& rule);

template <class I>
concept OneStepIntegrator = requires(const I& integrator) {
  { one_step(integrator) } -> std::same_as<OneStep>;
};

}  // namespace coapt::stepping

#ifndef COAPT_COMPILED
#include "coapt/time/one_step.ipp"
#endif
