// The bodies of what equilibrium.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/solid/solvers/equilibrium.hpp"

namespace coapt::solid::detail {

template <int Dim>
Surroundings inertia(const StructureView<Dim>& structure, const stepping::Step& step) {
  const Vector& mass = structure.mass();
  const Motion& motion = structure.motion();
  linalg::SparseMatrix resistance(impedance(structure, step).asDiagonal());
  if (step.rate > 0) {
    resistance += viscous_matrix(structure, motion.forecast(step));
  }
  return {.anchor = motion.displacement().combine(step.memory),
          .springs = step.rate * resistance,
          .force = step.rate * mass.cwiseProduct(motion.velocity().combine(step.memory))};
}

template <int Dim>
Equilibrium<Dim>::Equilibrium(const StructureView<Dim>& structure, double time)
    : structure_(structure),
      time_(time),
      free_(structure.mobility()),
      length_(structure.extent()),
      base_(structure.motion().displacement().last()) {}

template <int Dim>
int Equilibrium<Dim>::solve(const Surroundings& surroundings, Vector& d) {
  around_ = &surroundings;
  approach(d);
  base_ = d;
  work_ = 0;
  linalg::NewtonOptions options{.subject = "the structure's Newton iteration", .iteration_limit = 200};
  if (surroundings.springs.cwiseAbs().sum() == 0) {
    options.remedy = "check that its supports prevent every rigid motion, or apply the load in smaller steps";
  }
  solved_ = buckling_ = false;
  int steps = linalg::newton(*this, d, options);
  if (structure_.turn_upright(d)) {  // if they fall over again, this load does it, and not an earlier one
    steps += linalg::newton(*this, d, options);
  }
  solved_ = true;
  base_ = d;
  return steps;
}

template <int Dim>
bool Equilibrium<Dim>::follow(const Surroundings& surroundings, Vector& d, double share) {
  Vector trial = d;
  double enough = 1e-8;
  for (double last = HUGE_VAL; solved_;) {
    const Vector force =
        surroundings.force - surroundings.springs * (trial - surroundings.anchor) - structure_.gradient(trial, time_);
    const Vector change = stiffness_.solve(free_.cwiseProduct(force));
    const double size = relative_size(change);
    if (last == HUGE_VAL) {
      enough = std::clamp(share * size, 1e-12, enough);
    }
    if (!(size < std::exchange(last, size) / 3) || structure_.reach(trial, change) < 1) {
      break;
    }
    trial += change;
    if (size <= enough) {
      d = base_ = trial;
      return true;
    }
  }
  return false;
}

template <int Dim>
void Equilibrium<Dim>::linearize(const Surroundings& surroundings, Vector& d) {
  approach(d);
  stiffness_.update(structure_, structure_.tangent(d, time_), surroundings.springs);
  stiffness_.factorize_definite();
  base_ = d;
  solved_ = true;
}

template <int Dim>
linalg::Merit Equilibrium<Dim>::merit(const Vector& d) const {
  const Vector e = d - around_->anchor;
  const double own = structure_.energy(d, time_);
  const double stored = e.dot(around_->springs * e) / 2;
  const double done = work_ + structure_.work(base_, d, time_);
  const double sizes = std::abs(own) + stored + std::abs(done) + around_->force.cwiseProduct(e).cwiseAbs().sum();
  return {.value = own + stored - done - around_->force.dot(e), .noise = 1e-11 * sizes};
}

template <int Dim>
linalg::NewtonStep Equilibrium<Dim>::step(const Vector& d) {
  work_ += structure_.work(std::exchange(base_, d), d, time_);
  const Tangent tangent = structure_.tangent(d, time_);
  const Vector gradient =
      free_.cwiseProduct(tangent.gradient + around_->springs * (d - around_->anchor) - around_->force);
  stiffness_.update(structure_, tangent, around_->springs);
  const double shift = stiffness_.factorize_definite();
  // A pressure on a free edge can make the symmetric part indefinite in a stable state. The shift would then never
  // go, so the true step is tried first.
  bool exact = shift == 0 || (stiffness_.has_skew() && !buckling_);
  Vector change = stiffness_.solve_whole(-gradient, exact);
  if (stiffness_.has_skew() && (!(gradient.dot(change) < 0) || (shift > 0 && exact && relative_size(change) > 0.1))) {
    change = stiffness_.solve(-gradient);
    exact = shift == 0;
  }
  bool last = relative_size(change) < (exact ? 1e-7 : 1e-12);
  if (last && shift > 0) {
    if (const auto mode = unstable_mode()) {
      change = (gradient.dot(*mode) > 0 ? -1e-3 : 1e-3) * *mode;
      last = false;
      buckling_ = true;
    }
  }
  const double share = temper(structure_, d, gradient, change);
  const double slope = gradient.dot(change);
  return {.change = std::move(change), .slope = slope, .last = last && share == 1};
}

/// Shortens the way from the last solution to a first guess, if it leads through a contact or inverts a layer.
template <int Dim>
void Equilibrium<Dim>::approach(Vector& d) const {
  if (d == base_) {
    return;
  }
  const Vector way = d - base_;
  double share = structure_.reach(base_, way);
  while (share > 0 && !std::isfinite(structure_.energy(base_ + share * way, time_))) {
    share = share > 0.1 ? share / 2 : 0;
  }
  if (share < 1) {
    d = base_ + share * way;
  }
}

/// A direction in which the energy curves down, by inverse iteration. Without one, a perfectly symmetric
/// structure would stay balanced past its buckling load.
template <int Dim>
std::optional<Vector> Equilibrium<Dim>::unstable_mode() const {
  const Vector weights = free_.cwiseProduct(stiffness_.symmetric().diagonal().cwiseAbs());
  Vector mode = Vector::NullaryExpr(free_.size(), [](Eigen::Index i) { return std::sin(1.0 + 1.0 * i * i); });
  for (int iteration = 0; iteration < 20; ++iteration) {
    mode = stiffness_.solve(weights.cwiseProduct(mode));
    mode /= relative_size(mode);
  }
  bool unstable = mode.dot(stiffness_.symmetric() * mode) < -1e-14 * mode.cwiseAbs2().dot(weights);
  if (unstable && stiffness_.has_skew()) {  // then only if the structure gives way against a force along it
    const Vector force = weights.cwiseProduct(mode);
    unstable = force.dot(stiffness_.solve_whole(force, true)) < 0;
  }
  return unstable ? std::optional(mode) : std::nullopt;
}

/// Displacements count against the size of the structure, angles in radians.
template <int Dim>
double Equilibrium<Dim>::relative_size(Vector change) const {
  Eigen::Map<Eigen::MatrixXd>(change.data(), structure_.block(), change.size() / structure_.block()).topRows(Dim) /=
      length_;
  return change.lpNorm<Eigen::Infinity>();
}

}  // namespace coapt::solid::detail
