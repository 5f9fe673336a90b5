// The bodies of what stepper.hpp declares.
#pragma once

#include <array>
#include <utility>

#include "coapt/continuum/step/iteration.hpp"
#include "coapt/continuum/step/stepper.hpp"
#include "coapt/time/halving.hpp"

namespace coapt::continuum::detail {

/// With theta below 1, what a velocity lacks to meet the holds and to keep the volume would change its sign at every
/// step for ever. So an impulse makes that up first: the part of a very short step that the forces have no share in.
template <int Dim>
State<Dim> make_consistent(const Problem<Dim>& problem, Workspace<Dim>& workspace, const State<Dim>& state, double size,
                           Statistics& cost) {
  Equations<Dim> equations(problem, state, workspace, one_step(stepping::Bdf1(1e-5 * size)));
  const auto residual = [&](const Vector& x) {
    if (!equations.move_to(x)) {
      throw TangledMesh("the motion that is given starts with a jump, which inverts " + equations.tangle());
    }
    return equations.residual();
  };
  Vector forces = residual(equations.unknowns(state.velocity));
  forces.tail(state.pressure.size()) = residual(equations.unknowns(0 * state.velocity)).tail(state.pressure.size());
  Vector x = equations.held(equations.unknowns(state.velocity));
  if (const Vector lack = residual(x) - forces; !lack.isZero(0)) {
    x += Iteration<Dim>(problem, workspace, equations, cost).remove(lack, /*guess=*/false);
  }
  State<Dim> next = state;
  next.velocity = Eigen::Map<const Nodal<Dim>>(x.data(), Dim, equations.nodes());
  next.means = stepping::History<Nodal<Dim>>(next.velocity);
  next.ledger.work += totals(problem, next).kinetic - totals(problem, state).kinetic;
  return next;
}

/// The velocity is extrapolated while that would have been right for the last step. If a cell is inverted it falls back
/// towards no travel, and at last to the linear answer to what the holds do.
template <int Dim>
Vector predict(const State<Dim>& state, Equations<Dim>& equations, Iteration<Dim>& iteration) {
  const Nodal<Dim> last = equations.rule().inertia ? state.means[0] : equations.resting();
  const Nodal<Dim> trend = state.means[0] - state.means[1];
  const Nodal<Dim> bend = trend - state.means[1] + state.means[2];
  const bool smooth = equations.rule().inertia && bend.cwiseAbs().maxCoeff() < 0.4 * trend.cwiseAbs().maxCoeff();
  for (const double share : {1.0, 0.5, 0.25, 0.0}) {
    const double ahead = smooth && share == 1 ? 1 : 0;
    if (Vector x = equations.held(equations.unknowns(share * last + ahead * trend)); equations.move_to(x)) {
      return x;
    }
  }
  constexpr double slight = 1e-6;
  const Vector rest = equations.unknowns(equations.resting());
  Vector x = equations.held(rest);
  if (equations.move_to(rest + slight * (x - rest))) {
    const Vector moved = equations.residual();
    equations.move_to(rest);
    x += iteration.remove(moved + (1 / slight - 1) * (moved - equations.residual()), /*guess=*/true);
  }
  return x;
}

template <int Dim>
State<Dim> take_step(const Problem<Dim>& problem, Workspace<Dim>& workspace, const State<Dim>& state,
                     const stepping::OneStep& rule, double share, Statistics& cost) {
  Equations<Dim> equations = [&] {
    const Stopwatch watch(cost.seconds["mesh_motion"]);
    return Equations<Dim>(problem, state, workspace, rule, share);
  }();
  Iteration<Dim> iteration(problem, workspace, equations, cost);
  Vector x = predict(state, equations, iteration);
  do {
    linalg::newton(iteration, x, {.iteration_limit = problem.options.iteration_limit});
    iteration = Iteration<Dim>(problem, workspace, equations, cost);
  } while (equations.review());
  return equations.outcome();
}

/// A steady step is also cut in what is out of balance at its start, since a load need not depend on the time.
template <int Dim>
State<Dim> take_in_parts(const Problem<Dim>& problem, Workspace<Dim>& workspace, State<Dim> state,
                         stepping::OneStep rule, Statistics& cost) {
  struct Piece {
    double size = 0;
    double share = 1;
  };
  const auto take = [&](const Piece& piece) {
    rule.size = piece.size;
    state = take_step(problem, workspace, state, rule, piece.share, cost);
  };
  const auto split = [&](const Piece& piece, const SolveError& error) {
    ++cost.counts["retried_steps"];
    cost.warnings.try_emplace("retry", fmt::format("the step from t = {:g} was the first to be taken in parts: {}",
                                                   state.clock.now(), error.what()));
    return std::array{Piece{piece.size / 2, rule.inertia ? 1 : piece.share / 2},
                      Piece{piece.size / 2, piece.share / (2 - piece.share)}};
  };
  stepping::detail::take_or_halve(Piece{rule.size}, problem.options.halvings, take, split);
  return state;
}

template <int Dim>
State<Dim> advance(const Problem<Dim>& problem, std::shared_ptr<Workspace<Dim>>& workspace, const State<Dim>& state,
                   const stepping::OneStep& rule, Statistics& cost) {
  rule.check();
  if (!workspace) {
    const Stopwatch watch(cost.seconds["setup"]);
    workspace = make_workspace(problem);
  }
  State<Dim> start =
      state.consistent || rule.theta == 1 ? state : make_consistent(problem, *workspace, state, rule.size, cost);
  const auto failure = [&](const SolveError& error) {
    const int parts = 1 << problem.options.halvings;
    return fmt::format("the step from t = {:g} failed{}: {}", state.clock.now(),
                       parts > 1 ? fmt::format(" even in {} parts", parts) : "", error.what());
  };
  try {
    return take_in_parts(problem, *workspace, std::move(start), rule, cost);
  } catch (const TangledMesh& error) {
    throw TangledMesh(failure(error));
  } catch (const SolveError& error) {
    throw SolveError(failure(error));
  }
}

}  // namespace coapt::continuum::detail
