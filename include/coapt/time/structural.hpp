// One-step integrators for a structure on its own.
#pragma once

#include "coapt/core/error.hpp"

namespace coapt::stepping {

/// The implicit mid-point rule: second order, damps nothing, and keeps momentum and angular momentum.
struct Midpoint {
  double size = 0;

  void check() const { require_positive("the time step", size); }
};

/// Chung and Hulbert (1993): second order, and damps what the step cannot resolve.
struct GeneralizedAlpha {
  double size = 0;
  double radius = 0.5;  ///< what one step leaves of an infinitely fast oscillation

  void check() const {
    require_positive("the time step", size);
    require(radius >= 0 && radius <= 1, "the spectral radius must lie between 0 and 1, not {}", radius);
  }
};

}  // namespace coapt::stepping
