// Finds where a structure balances its surroundings, by minimising its energy.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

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

/// The force of its damping that is not lumped against the velocities, at the displacement d.
template <int Dim>
linalg::SparseMatrix viscous_matrix(const StructureView<Dim>& structure, const Vector& d) {
  const int size = static_cast<int>(d.size());
  return linalg::sparse_matrix(size, size, structure.viscosity(d));
}

/// The inertia and the damping of a structure over one step, anchored where it would stay without velocity.
template <int Dim>
Surroundings inertia(const StructureView<Dim>& structure, const stepping::Step& step);

/// Of a director in one step of Newton's method, in radians.
inline constexpr double widest_turn = 0.5;

/// Makes a change of Newton's method fit to be taken from d, and returns the share of it that contact leaves. A
/// director that swings half a turn in one step would find a false equilibrium there, upside down.
template <int Dim>
double temper(const StructureView<Dim>& structure, const Vector& d, const Vector& gradient, Vector& change) {
  change /= std::max(1.0, structure.largest_turn(change) / widest_turn);
  Vector curved = change;
  structure.curve(d, curved);
  if (gradient.dot(curved) < gradient.dot(change) / 2) {
    change = std::move(curved);
  }
  const double share = structure.reach(d, change);
  change *= share;
  return share;
}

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
