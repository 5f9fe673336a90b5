// The bodies of what dynamics.hpp declares.
#pragma once

#include <utility>

#include "coapt/solid/solvers/dynamics.hpp"
#include "coapt/solid/solvers/equilibrium.hpp"
#include "coapt/time/halving.hpp"

namespace coapt::solid::detail {

/// One where an unknown has mass and may move.
template <int Dim>
Vector inert(const StructureView<Dim>& structure) {
  return (structure.mass().array() > 0).select(structure.mobility(), 0.0);
}

template <int Dim>
int take_step(const AnyStructure<Dim>& structure, const stepping::AnyIntegrator& integrator) {
  const stepping::Step step = structure.motion().clock().next(integrator);
  Vector d = structure.motion().forecast(step);
  const int steps = Equilibrium<Dim>(structure, step.time).solve(inertia(structure, step), d);
  structure.require_clear(d, step.time);
  structure.motion().accept(step, d);
  return steps;
}

template <int Dim>
void pass_middle(const AnyStructure<Dim>& structure, double size, const Vector& middle) {
  Motion& motion = structure.motion();
  const stepping::Step whole = stepping::Bdf1(size).step(0, motion.clock().now());
  const Vector way = middle - motion.displacement().last();
  if (structure.reach(middle, way) < 1) {
    throw SolveError("the second half of a mid-point step would pass through a contact");
  }
  structure.require_clear(middle + way, whole.time);
  const Vector mean = way / (size / 2);
  motion.accept(whole, middle + way, mean + inert(structure).cwiseProduct(mean - motion.velocity().last()));
}

/// Backward Euler to the middle of the step, and as far again.
template <int Dim>
int take_step(const AnyStructure<Dim>& structure, const stepping::Midpoint& rule) {
  const Motion& motion = structure.motion();
  const stepping::Step half = stepping::Bdf1(rule.size / 2).step(0, motion.clock().now());
  Vector middle = motion.displacement().last() + half.size * motion.velocity().last();
  const int steps = Equilibrium<Dim>(structure, half.time).solve(inertia(structure, half), middle);
  pass_middle(structure, rule.size, middle);
  return steps;
}

/// In the form of Arnold and Bruels (2007), where the forces balance at the end of the step. That suits angles without
/// inertia, and contact.
template <int Dim>
int take_step(const AnyStructure<Dim>& structure, const stepping::GeneralizedAlpha& rule) {
  Motion& motion = structure.motion();
  const double h = rule.size;
  const double alpha_m = (2 * rule.radius - 1) / (rule.radius + 1);
  const double alpha_f = rule.radius / (rule.radius + 1);
  const double gamma = 0.5 - alpha_m + alpha_f;
  const double beta = (gamma + 0.5) * (gamma + 0.5) / 4;
  const stepping::Step step = stepping::Bdf1(h).step(0, motion.clock().now());
  const Vector moving = inert(structure);
  const Vector start = motion.displacement().last();
  const Vector velocity = motion.velocity().last();
  const linalg::SparseMatrix damping =
      linalg::SparseMatrix(structure.damping().asDiagonal()) + viscous_matrix(structure, start + h * velocity);
  Accelerations past = motion.accelerations();
  if (past.actual.size() == 0) {
    const Vector forces = -structure.gradient(start, motion.clock().now()) - damping * velocity;
    past.actual = (moving.array() > 0).select(forces.cwiseQuotient(structure.mass()), 0.0);
    past.smoothed = past.actual;
  }
  const double gain = (1 - alpha_m) / (1 - alpha_f);
  const Vector lag = (alpha_m * past.smoothed - alpha_f * past.actual) / (1 - alpha_f);
  const Surroundings around{
      .anchor = start + h * velocity + h * h * (0.5 - beta) * past.smoothed,
      .springs =
          gain / (h * h * beta) * linalg::SparseMatrix(structure.mass().asDiagonal()) + gamma / (h * beta) * damping,
      .force = -structure.mass().cwiseProduct(lag) - damping * (velocity + h * (1 - gamma) * past.smoothed)};
  Vector d = start + h * velocity;
  const int steps = Equilibrium<Dim>(structure, step.time).solve(around, d);
  structure.require_clear(d, step.time);
  const Vector smoothed = moving.cwiseProduct(d - around.anchor) / (h * h * beta);
  const Vector next =
      (moving.array() > 0).select(velocity + h * ((1 - gamma) * past.smoothed + gamma * smoothed), (d - start) / h);
  motion.accept(step, std::move(d), next, {.actual = gain * smoothed + lag, .smoothed = smoothed});
  return steps;
}

/// What takes a part of a failed step. A multistep formula would have to start afresh, so it is backward Euler.
template <class Rule>
Rule shortened([[maybe_unused]] const Rule& rule, double size) {
  if constexpr (stepping::TimeIntegrator<Rule>) {
    return Rule(stepping::Bdf1(size));
  } else {
    Rule part = rule;
    part.size = size;
    return part;
  }
}

template <class Rule>
double next_size(const Motion& motion, const Rule& rule) {
  if constexpr (stepping::TimeIntegrator<Rule>) {
    return motion.clock().next(rule).size;
  } else {
    return rule.size;
  }
}

template <int Dim>
int advance_by_rule(const AnyStructure<Dim>& structure, const AnyRule& any) {
  constexpr int halvings = 6;
  const Motion before = structure.motion();  // NOLINT(*-copy-initialization): the structure is about to move
  const double whole = std::visit([&](const auto& rule) { return next_size(before, rule); }, any);
  int steps = 0;
  const auto take = [&](double size) {
    steps += std::visit(
        [&](const auto& rule) { return take_step(structure, size == whole ? rule : shortened(rule, size)); }, any);
  };
  try {
    stepping::detail::take_or_halve(whole, halvings, take, stepping::detail::equal_halves);
  } catch (const SolveError& error) {
    structure.motion() = before;
    throw SolveError(fmt::format("the structure's step from t = {:g} failed even in {} parts: {}", before.clock().now(),
                                 1 << halvings, error.what()));
  } catch (...) {
    structure.motion() = before;
    throw;
  }
  structure.settle();
  return steps;
}

}  // namespace coapt::solid::detail
