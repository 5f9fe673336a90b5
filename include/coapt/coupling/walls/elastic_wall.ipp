// The bodies of what elastic_wall.hpp declares.
#pragma once

#include <cmath>

#include "coapt/coupling/walls/elastic_wall.hpp"
#include "coapt/solid/solvers/equilibrium.hpp"

namespace coapt::coupling::detail {

template <int Dim>
AnyWall<Dim>::AnyWall(const solid::AnyStructure<Dim>& structure, WallRule rule) : structure_(structure), rule_(rule) {
  structure.require_undeformed();
  statistics_.sizes = {{"solid_cells", structure.cell_count()}, {"solid_unknowns", structure.mass().size()}};
}

template <int Dim>
AnyWall<Dim>::AnyWall(AnyWall&& other) noexcept = default;

template <int Dim>
auto AnyWall<Dim>::operator=(AnyWall&& other) noexcept -> AnyWall& = default;

template <int Dim>
AnyWall<Dim>::~AnyWall() = default;

template <int Dim>
auto AnyWall<Dim>::forecast(const stepping::Step& step) const -> Nodal<dim> {
  const stepping::History<Vector>& velocity = motion().velocity();
  const Nodal<dim> last = moves(motion().displacement().combine({1, -1}));
  const bool trusted = (last - step.size * moves(velocity.combine({0, 1.5, -0.5}))).norm() <= last.norm();
  return moves(motion().displacement().last() + (trusted ? step.size : 0) * velocity.combine({1.5, -0.5}));
}

template <int Dim>
auto AnyWall<Dim>::respond(const stepping::Step& step, const Nodal<dim>& loads) -> Nodal<dim> {
  const Stopwatch watch(statistics_.seconds["structure"]);
  if (!equilibrium_ || step.time != step_.time || step.rate != step_.rate) {
    begin(step);
  }
  solid::detail::Surroundings around = inertia_;
  around.force += unknowns(loads);
  if (!equilibrium_->follow(around, balanced_, 0.01)) {
    statistics_.counts["structure_iterations"] += equilibrium_->solve(around, balanced_);
  }
  return midpoint() ? moves(2 * balanced_ - motion().displacement().last()) : moves(balanced_);
}

template <int Dim>
auto AnyWall<Dim>::derivative(const Nodal<dim>& change) -> Nodal<dim> {
  const Stopwatch watch(statistics_.seconds["added_mass"]);
  return (midpoint() ? 2 : 1) * moves(equilibrium_->compliance(unknowns(change)));
}

template <int Dim>
double AnyWall<Dim>::recoil(const stepping::Step& step) {
  begin(step);
  const Vector unbalanced = structure_.gradient(motion().displacement().last(), motion().clock().now());
  return moves(equilibrium_->compliance(unbalanced)).template lpNorm<Eigen::Infinity>();
}

template <int Dim>
void AnyWall<Dim>::accept() {
  if (midpoint()) {
    solid::detail::pass_middle(structure_, step_.size, balanced_);
  } else {
    structure_.require_clear(balanced_, step_.time);
    structure_.motion().accept(step_, balanced_);
  }
  structure_.settle();
  revert();
}

template <int Dim>
void AnyWall<Dim>::revert() {
  equilibrium_.reset();
}

template <int Dim>
void AnyWall<Dim>::archive(Archive& archive) {
  archive("structure", structure_);
  archive("statistics", statistics_);
}

template <int Dim>
Vector AnyWall<Dim>::unknowns(const Nodal<dim>& loads) const {
  Vector result = Vector::Zero(structure_.mass().size());
  result.head(structure_.block() * loads.cols()).reshaped(structure_.block(), loads.cols()).topRows(dim) = loads;
  return result;
}

template <int Dim>
void AnyWall<Dim>::begin(const stepping::Step& step) {
  const double now = motion().clock().now();
  require(std::abs(step.time - step.size - now) <= 1e-9 * step.size,
          "the wall is at t = {:g}, but the step begins at {:g}; advance it only through its coupling", now,
          step.time - step.size);
  require(!midpoint() || step.memory == stepping::HistoryWeights{1},
          "a wall under the mid-point rule needs backward Euler in the fluid; choose Bdf1, or WallRule::multistep");
  const stepping::Step implicit = midpoint() ? stepping::Bdf1(step.size / 2).step(0, now) : step;
  step_ = step;
  inertia_ = solid::detail::inertia(structure_, implicit);
  balanced_ = motion().displacement().last() + implicit.size * motion().velocity().last();
  equilibrium_ = std::make_unique<solid::detail::Equilibrium<Dim>>(structure_, implicit.time);
  equilibrium_->linearize(inertia_, balanced_);
}

}  // namespace coapt::coupling::detail
