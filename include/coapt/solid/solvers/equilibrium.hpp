// Finds where a structure balances its surroundings, by minimising its energy.
#pragma once

#include <optional>

#include "coapt/linalg/newton.hpp"
#include "coapt/solid/solvers/stiffness.hpp"
#include "coapt/solid/solvers/surroundings.hpp"
#include "coapt/solid/stop.hpp"

namespace coapt::solid::detail {

/// The force of its inertia and its damping against a unit velocity of each unknown at the end of a step.
template <int Dim>
Vector impedance(const StructureView<Dim>& structure, const stepping::Step& step) {
  return step.rate * structure.mass() + structure.damping();
}

/// The inertia and the damping of a structure over one step, anchored where it would stay without velocity.
template <int Dim>
Surroundings inertia(const StructureView<Dim>& structure, const stepping::Step& step);

/// Of a director in one step of Newton's method, in radians.
inline constexpr double widest_turn = 0.5;

template <int Dim>
class Equilibrium {
 public:
  Equilibrium(const StructureView<Dim>& structure, double time);

  /// Moves d to a stable equilibrium near it, and returns the number of Newton steps.
  int solve(const Surroundings& surroundings, Vector& d);

  /// The same for a force that is near the last one solved for, with the factors that are at hand. If those do not
  /// serve it returns false and leaves d as it was. The springs must be the same.
  /// Even a tiny change is followed until the last correction is at most `share` of the first.
  bool follow(const Surroundings& surroundings, Vector& d, double share = 1);

  /// Readies `follow` without a solve, by factorising the stiffness at d or as near to it as the structure can come.
  void linearize(const Surroundings& surroundings, Vector& d);

  /// The further displacement under a small further force, by the factors that are at hand.
  [[nodiscard]] Vector compliance(const Vector& force) const { return stiffness_.solve(free_.cwiseProduct(force)); }

  /// The work of loads without a potential is summed along the iterates.
  [[nodiscard]] linalg::Merit merit(const Vector& d) const;

  linalg::NewtonStep step(const Vector& d);

 private:
  void approach(Vector& d) const;
  [[nodiscard]] std::optional<Vector> unstable_mode() const;
  [[nodiscard]] double relative_size(Vector change) const;

  StructureView<Dim> structure_;
  double time_;
  Vector free_;
  double length_;
  const Surroundings* around_ = nullptr;
  Vector base_;      // the last iterate
  double work_ = 0;  // up to there
  bool solved_ = false;
  bool buckling_ = false;  // whether this solve has left an unstable equilibrium
  Stiffness<Dim> stiffness_;
};

}  // namespace coapt::solid::detail

#ifndef COAPT_COMPILED
#include "coapt/solid/solvers/equilibrium.ipp"
#endif
