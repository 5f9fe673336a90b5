// The bodies of what black_box.hpp declares.
#pragma once

#include "coapt/contact/black_box.hpp"
#include "coapt/solid/solvers/equilibrium.hpp"

namespace coapt::contact::detail {

template <int Dim>
AnyBox<Dim>::AnyBox(const solid::AnyStructure<Dim>& structure, stepping::AnyIntegrator integrator)
    : structure_(structure), integrator_(std::move(integrator)) {}

template <int Dim>
AnyBox<Dim>::AnyBox(AnyBox&& other) noexcept = default;

template <int Dim>
auto AnyBox<Dim>::operator=(AnyBox&& other) noexcept -> AnyBox& = default;

template <int Dim>
AnyBox<Dim>::~AnyBox() = default;

template <int Dim>
auto AnyBox<Dim>::displacement() const -> Nodal<dim> {
  return structure_.translations(structure_.motion().displacement().last());
}

template <int Dim>
void AnyBox<Dim>::resist(const linalg::SparseMatrix& drag) {
  drag_ = drag;
  equilibrium_.reset();
}

template <int Dim>
auto AnyBox<Dim>::respond(const Nodal<dim>& loads) -> Nodal<dim> {
  const stepping::Step step = structure_.motion().clock().next(integrator_);
  if (!equilibrium_ || time_ != step.time) {
    equilibrium_ = std::make_unique<solid::detail::Equilibrium<Dim>>(structure_, time_ = step.time);
    trial_ = structure_.motion().forecast(step);
  }
  solid::detail::Surroundings around = solid::detail::inertia(structure_, step);
  around.force.head(structure_.block() * loads.cols()).reshaped(structure_.block(), loads.cols()).topRows(dim) += loads;
  if (drag_.nonZeros() > 0) {
    around.springs += step.rate * drag_;
  }
  Vector d = trial_;
  try {
    if (!equilibrium_->follow(around, d)) {
      equilibrium_->solve(around, d);
    }
  } catch (const SolveError&) {
    equilibrium_.reset();  // the last answer may be to blame, so the next starts afresh
    throw;
  }
  trial_ = std::move(d);
  return structure_.translations(trial_);
}

template <int Dim>
void AnyBox<Dim>::accept() {
  require(equilibrium_ != nullptr, "the body has not responded to any load in this step");
  structure_.require_clear(trial_, time_);
  structure_.motion().accept(structure_.motion().clock().next(integrator_), trial_);
  structure_.settle();
  equilibrium_.reset();
}

}  // namespace coapt::contact::detail
