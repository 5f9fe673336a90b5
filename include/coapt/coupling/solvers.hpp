// What a partitioned scheme asks of the two solvers.
#pragma once

#include <concepts>
#include <functional>
#include <vector>

#include "coapt/core/statistics.hpp"
#include "coapt/interface/transfer.hpp"
#include "coapt/time/step.hpp"

namespace coapt::coupling {

/// `respond(step, given)` solves a step, and may be asked many times. `accept()` ends it with the last answer.
/// A solver may also give `derivative(change)`, roughly how that answer changes with what was given; `revert()`, which
/// gives up a step that failed; and `statistics()`. To be saved in checkpoints it is Archivable.
template <class S, int Dim>
concept StepSolver = requires(S& solver, const stepping::Step& step, const Nodal<Dim>& given) {
  { solver.respond(step, given) } -> std::convertible_to<Nodal<Dim>>;
  solver.accept();
} && std::movable<S>;

/// It is given the displacements of its `points()` at the end of a step, and answers with the forces on them.
/// It may give `review()`, which says whether a step that has converged must be solved again.
template <class F>
concept FluidSolver = StepSolver<F, F::dim> && requires(const F& fluid) {
  { fluid.points() } -> std::convertible_to<std::vector<Vec<F::dim>>>;
  { fluid.time() } -> std::convertible_to<double>;
};

/// It is given the forces on the nodes of its `mesh()`, and answers with their displacements at the end of a step.
/// `forecast(step)` is a first guess at those.
template <class W, int Dim>
concept WallSolver = StepSolver<W, Dim> && requires(const W& wall, const stepping::Step& step) {
  interfaces::Transfer<Dim>(wall.mesh(), std::vector<Vec<Dim>>());
  { wall.forecast(step) } -> std::convertible_to<Nodal<Dim>>;
};

/// A solver that moves a structure in its stead. `respond` gives the displacements at the end of a step under the
/// forces on the nodes, and is asked many times. `accept` ends the step with the last answer, and must not throw.
/// If `resist` is set, it is given a drag before each step. The structure must then also feel `-drag` times the
/// velocities of its unknowns, which the loads make up for. That saves most of the exchanges.
template <int Dim>
struct Responder {
  std::function<Nodal<Dim>(const stepping::Step&, const Nodal<Dim>& loads)> respond;
  std::function<void()> accept;
  std::function<void(Archive&)> archive{};
  std::function<Statistics()> statistics{};
  std::function<void(const linalg::SparseMatrix& drag)> resist{};
};

}  // namespace coapt::coupling
