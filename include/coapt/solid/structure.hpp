// All that solvers and coupling schemes know of a structure.
#pragma once

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

#include "coapt/linalg/block_matrix.hpp"
#include "coapt/time/history.hpp"

namespace coapt::solid {

/// The first and second derivatives of an energy.
struct Tangent {
  Vector gradient;
  linalg::Triplets hessian;  ///< symmetric; fastest with the same entries, zeros too, at every state
  linalg::Triplets skew{};   ///< the rest of the gradient's derivative, from loads that have no potential
};

/// What the generalised-alpha method carries from step to step; empty otherwise.
struct Accelerations {
  Vector actual;
  Vector smoothed;
};

/// The recent displacements and velocities of a structure.
class Motion {
 public:
  explicit Motion(int size) : displacement_(Vector::Zero(size)), velocity_(Vector::Zero(size)) {}

  [[nodiscard]] const stepping::History<Vector>& displacement() const { return displacement_; }
  [[nodiscard]] const stepping::History<Vector>& velocity() const { return velocity_; }
  [[nodiscard]] const Accelerations& accelerations() const { return accelerations_; }
  [[nodiscard]] const stepping::Clock& clock() const { return clock_; }

  /// The velocity that goes with ending the step at the displacement d.
  [[nodiscard]] Vector velocity_at(const stepping::Step& step, const Vector& d) const {
    return step.rate * (d - displacement_.combine(step.memory));
  }

  /// Where the structure would end the step if it went on as it has.
  [[nodiscard]] Vector forecast(const stepping::Step& step) const { return displacement_.combine(step.extrapolation); }

  void accept(const stepping::Step& step, const Vector& d) { accept(step, d, velocity_at(step, d)); }

  void accept(const stepping::Step& step, Vector d, Vector velocity, Accelerations accelerations = {}) {
    velocity_.push(std::move(velocity));
    displacement_.push(std::move(d));
    accelerations_ = std::move(accelerations);
    clock_.tick(step);
  }

  /// Measures the unknowns, past and present, from another origin.
  void shift(const Vector& offset) { displacement_.shift(offset); }

  /// Replaces the state and forgets the past.
  void restart(const Vector& displacement, const Vector& velocity) {
    displacement_ = stepping::History<Vector>(displacement);
    velocity_ = stepping::History<Vector>(velocity);
    accelerations_ = {};
    clock_.restart();
  }

  void set_time(double time) { clock_.restart(time); }

  void archive(Archive& archive) {
    archive.expect("number of unknowns in the structure", displacement_.last().size());
    archive("displacement", displacement_);
    archive("velocity", velocity_);
    archive("acceleration", accelerations_.actual);
    archive("smoothed_acceleration", accelerations_.smoothed);
    archive("clock", clock_);
  }

 private:
  stepping::History<Vector> displacement_;
  stepping::History<Vector> velocity_;
  Accelerations accelerations_;
  stepping::Clock clock_;
};

/// Each node of `mesh()` has `block` unknowns: `dim` displacements, then any angles.
/// `mass()` is lumped, with one entry an unknown, and `held()` flags the unknowns that stay where they are.
/// `energy(d, t)` is the elastic energy less the work of the loads, and `tangent(d, t)` its derivatives.
/// It may also give `stops()`, and the `work`, `reach`, `clearance`, `gradient` and `settle` below. If it has
/// more state than its motion, it is Archivable.
template <class S>
concept Structure = (S::block >= S::dim) && requires(S& structure, const S& model, const Vector& d, double time) {
  { model.mesh().points()[0] } -> std::convertible_to<Vec<S::dim>>;
  { model.mass() } -> std::convertible_to<Vector>;
  { model.held() } -> std::convertible_to<std::vector<bool>>;
  { model.energy(d, time) } -> std::convertible_to<double>;
  { model.tangent(d, time) } -> std::same_as<Tangent>;
  { model.motion() } -> std::same_as<const Motion&>;
  { structure.motion() } -> std::same_as<Motion&>;
};

/// Of the loads that are in the tangent but not in the energy, along the straight way between two displacements.
template <Structure S>
double work(const S& structure, const Vector& from, const Vector& to, double time) {
  if constexpr (requires { structure.work(from, to, time); }) {
    return structure.work(from, to, time);
  } else {
    return 0;
  }
}

/// How much of a change, up to all of it, is sure to take no part of the structure through another.
template <class S>
double reach(const S& structure, const Vector& d, const Vector& change) {
  if constexpr (requires { structure.reach(d, change); }) {
    return structure.reach(d, change);
  } else {
    return 1;
  }
}

/// The distance at which two parts of the structure touch, or zero if they pass through each other.
template <Structure S>
double clearance(const S& structure) {
  if constexpr (requires { structure.clearance(); }) {
    return structure.clearance();
  } else {
    return 0;
  }
}

/// That of the tangent, which a structure may be able to give for less.
template <Structure S>
Vector gradient(const S& structure, const Vector& d, double time) {
  if constexpr (requires { structure.gradient(d, time); }) {
    return structure.gradient(d, time);
  } else {
    return structure.tangent(d, time).gradient;
  }
}

/// Called between steps. The structure may then change what its angles are measured from.
template <Structure S>
void settle(S& structure) {
  if constexpr (requires { structure.settle(); }) {
    structure.settle();
  }
}

/// The whole state of a structure.
template <Structure S>
State state_of(S& structure) {
  return {[&structure](Archive& archive) {
    if constexpr (Archivable<S>) {
      structure.archive(archive);
    } else {
      archive("motion", structure.motion());
    }
  }};
}

/// A view of the displacements, or velocities, among a structure's unknowns: one column a node.
template <Structure S>
auto translations(const Vector& unknowns) {
  return Eigen::Map<const Nodal<S::block>>(unknowns.data(), S::block, unknowns.size() / S::block)
      .template topRows<S::dim>();
}

template <Structure S>
void translations(const Vector&&) = delete;

/// Whether a node cannot move, though it may turn.
template <Structure S>
bool is_fixed(const S& structure, int node) {
  const std::vector<bool>& held = structure.held();
  return std::count(held.begin() + S::block * node, held.begin() + S::block * node + S::dim, true) == S::dim;
}

/// Where the nodes are under the displacement d.
template <Structure S>
Nodal<S::dim> positions(const S& structure, const Vector& d) {
  Nodal<S::dim> result = translations<S>(d);
  for (int node = 0; node < result.cols(); ++node) {
    result.col(node) += structure.mesh().points()[node];
  }
  return result;
}

template <Structure S>
Nodal<S::dim> positions(const S& structure) {
  return positions(structure, structure.motion().displacement().last());
}

}  // namespace coapt::solid
