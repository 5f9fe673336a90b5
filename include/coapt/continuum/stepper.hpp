// Takes a step: Newton's method on its equations, GMRES on their Jacobian, and halves of the step where those fail.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include "coapt/continuum/equations.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/fem/mixed/coarsening.hpp"
#include "coapt/linalg/gmres.hpp"
#include "coapt/linalg/newton.hpp"

namespace coapt::continuum::detail {

/// What is built once for a problem. No step depends on what an earlier one left here.
template <int Dim>
struct Workspace {
  std::unique_ptr<Extension<Dim>> extension;
  Jacobian jacobian;
  linalg::GeometricMultigrid<> preconditioner;
  linalg::Gmres gmres;

  explicit Workspace(const Problem<Dim>& problem)
      : extension(make_extension(problem)),
        jacobian{linalg::CellMatrix(problem.space.layout()), std::nullopt},
        preconditioner(*problem.space.layout(), coarsenings(problem), problem.options.smoothing) {
    if (extension) {
      jacobian.by_travel.emplace(problem.space.layout(), true);
    }
  }

 private:
  /// A solid in a fluid is thin and stiff, and no small subdomain could bend it.
  static std::vector<linalg::Coarsening> coarsenings(const Problem<Dim>& problem) {
    if (problem.options.solver == Solver::direct) {
      return {};
    }
    std::vector<bool> whole(problem.medium_count());
    for (int k = 0; k < problem.medium_count(); ++k) {
      whole[k] = problem.body(k) != nullptr && problem.has(true);
    }
    return fem::coarsenings(problem.space, whole, problem.options.generations);
  }
};

/// The first iterate of a slender solid stretches it, which raises the residual by orders although all is well. So the
/// line search only keeps cells from inverting, and the error is judged by the changes of the velocity.
template <int Dim>
class Iteration {
 public:
  Iteration(const Problem<Dim>& problem, Workspace<Dim>& workspace, Equations<Dim>& equations, Statistics& cost)
      : options_(&problem.options),
        workspace_(&workspace),
        equations_(&equations),
        cost_(&cost),
        reach_((problem.mesh().points.rowwise().maxCoeff() - problem.mesh().points.rowwise().minCoeff()).norm() /
               equations.rule().size) {}

  linalg::Merit merit(const Vector& x) {
    constexpr double any_rise = 1e300;
    const Stopwatch watch(cost_->seconds["residual"]);
    if (!equations_->move_to(x)) {
      if (steps_ == 0 || ++refusals_ > 12) {
        throw TangledMesh("the step inverts " + equations_->tangle());
      }
      trusted_ = false;
      return {.value = HUGE_VAL};
    }
    residual_ = equations_->residual();
    if (steps_ == 0) {
      return {.value = residual_.norm(), .noise = any_rise, .solved = residual_.isZero(0)};
    }
    const double norm = weighted(residual_);
    speed_ = greatest_speed(x);
    expected_ = change_ * norm / norm_;
    return {.value = norm, .noise = any_rise, .solved = trusted_ && std::isfinite(norm) && settled(norm)};
  }

  linalg::NewtonStep step(const Vector& x) {
    {
      const Stopwatch watch(cost_->seconds["jacobian"]);
      equations_->linearize();
    }
    norm_ = weighted(residual_);
    // The last iteration need only reach Newton's own tolerance.
    const double needed = steps_ > 0 ? std::min(1e-2, 0.1 * options_->tolerance * speed_ / expected_) : 0;
    const double target = std::max(options_->linear_tolerance, needed) * norm_;
    Vector change = Vector::Zero(residual_.size());
    linalg::Report report = steps_ > 0 && change_ < speed_ / 2 ? solve(change, target, patience_) : linalg::Report{};
    if (!report.converged) {
      factorize();
      report = solve(change, target, 120);
      patience_ = report.iterations + 6;
    }
    trusted_ = report.converged || report.residual <= 1e-11 * x.cwiseQuotient(equations_->weights()).norm();
    if (!trusted_ && !(report.residual <= norm_ / 10)) {
      throw SolveError(fmt::format("GMRES left {:.2g} of the residual; is the solid held, and can the fluid leave?",
                                   report.residual / norm_));
    }
    equations_->project(change);
    last_ = std::exchange(change_, greatest_speed(change));
    ++steps_;
    ++cost_->counts["newton_iterations"];
    return {.change = std::move(change)};
  }

 private:
  [[nodiscard]] double weighted(const Vector& residual) const {
    return residual.cwiseProduct(equations_->weights()).norm();
  }

  [[nodiscard]] double greatest_speed(const Vector& x) const {
    return x.head(Dim * equations_->nodes()).cwiseAbs().maxCoeff();
  }

  /// Whether the next change would be within the tolerance, or changes have stopped falling at round-off.
  [[nodiscard]] bool settled(double norm) const {
    if (steps_ == 1) {  // whose fall of the residual says little of the next change
      return norm <= 1e-3 * norm_ && change_ <= options_->tolerance * speed_;
    }
    return std::min(change_, expected_) <= options_->tolerance * speed_ + 1e-16 * reach_ ||
           (change_ > last_ / 2 && change_ <= 1e-11 * reach_ + 1e-9 * speed_);
  }

  void factorize() {
    const Stopwatch watch(cost_->seconds["factorization"]);
    workspace_->preconditioner.factorize(workspace_->jacobian.by_unknowns, equations_->weights());
    ++cost_->counts["factorizations"];
  }

  linalg::Report solve(Vector& change, double target, int limit) {
    const Stopwatch watch(cost_->seconds["linear_solver"]);
    const auto precondition = [&](const Vector& r, Vector& z) {
      z = workspace_->preconditioner.cycle(workspace_->jacobian.by_unknowns, r);
    };
    const linalg::Report report = workspace_->gmres.solve(*equations_, precondition, -residual_, change, target, limit);
    cost_->counts["linear_iterations"] += report.iterations;
    return report;
  }

  const Options<Dim>* options_;
  Workspace<Dim>* workspace_;
  Equations<Dim>* equations_;
  Statistics* cost_;
  double reach_;  // the speed that crosses the mesh in a step, against which round-off is judged
  Vector residual_;
  int steps_ = 0;
  int refusals_ = 0;      // of changes that inverted a cell
  int patience_ = 0;      // the iterations that an old preconditioner may take
  bool trusted_ = false;  // whether the latest change was solved for, and taken whole
  double norm_ = 0;
  double speed_ = 0;
  double change_ = HUGE_VAL;
  double last_ = HUGE_VAL;  // the change before
  double expected_ = 0;     // the next
};

/// The level of the pressure is free in a fluid that has no open side and no solid. Its mean is then made zero.
template <int Dim>
void level_pressure(const Problem<Dim>& problem, State<Dim>& state) {
  if (problem.has(false) ||
      !std::ranges::all_of(problem.claims, [](const auto& entry) { return entry.second.closed; })) {
    return;
  }
  const Fields<Dim> fields = state.fields();
  Vec<2> sums = Vec<2>::Zero();
  for (int k = 0; k < problem.medium_count(); ++k) {
    for_each_point(problem.space, fields, *problem.terms[k].patches, [&](double weight, auto start, auto trial) {
      sums += weight * Deformation(start, trial, 0).volume * Vec<2>(start.pressure, 1);
    });
  }
  for (int i = 0; i < state.pressure.size(); i += problem.space.continuous() ? 1 : Dim + 1) {
    state.pressure[i] -= sums[0] / sums[1];
  }
}

/// The velocity is extrapolated while that would have been right for the last step. It falls back towards no travel at
/// all until no cell is inverted.
template <int Dim>
Vector predict(const Problem<Dim>& problem, const State<Dim>& state, Equations<Dim>& equations) {
  Nodal<Dim> last = state.means[0];
  for (int node = 0; node < last.cols() && !equations.rule().inertia; ++node) {
    last.col(node) *= problem.solid_nodes[node] ? 0 : 1;
  }
  const Nodal<Dim> trend = state.means[0] - state.means[1];
  const Nodal<Dim> bend = trend - state.means[1] + state.means[2];
  const bool smooth = equations.rule().inertia && bend.cwiseAbs().maxCoeff() < 0.4 * trend.cwiseAbs().maxCoeff();
  Vector x = equations.guess(smooth ? last + trend : last);
  for (const double share : {0.5, 0.25, 0.0}) {
    if (equations.move_to(x)) {
      break;
    }
    x = equations.guess(share * last);
  }
  return x;
}

template <int Dim>
State<Dim> take_step(const Problem<Dim>& problem, Workspace<Dim>& workspace, const State<Dim>& state,
                     const stepping::OneStep& rule, Statistics& cost) {
  Equations<Dim> equations = [&] {
    const Stopwatch watch(cost.seconds["mesh"]);
    return Equations<Dim>(problem, state, workspace.extension.get(), workspace.jacobian, rule);
  }();
  Vector x = predict(problem, state, equations);
  Iteration<Dim> iteration(problem, workspace, equations, cost);
  linalg::newton(iteration, x, {.iteration_limit = problem.options.iteration_limit});
  State<Dim> next = equations.outcome();
  level_pressure(problem, next);
  return next;
}

template <int Dim>
State<Dim> take_or_halve(const Problem<Dim>& problem, Workspace<Dim>& workspace,  // NOLINT(misc-no-recursion)
                         const State<Dim>& state, stepping::OneStep rule, int halvings, Statistics& cost) {
  try {
    return take_step(problem, workspace, state, rule, cost);
  } catch (const SolveError& error) {
    if (halvings == 0) {
      throw;
    }
    ++cost.counts["cut_steps"];
    cost.warnings.try_emplace("cut", fmt::format("the step from t = {:g} was the first to be taken in parts: {}",
                                                 state.clock.now(), error.what()));
  }
  rule.size /= 2;
  return take_or_halve(problem, workspace, take_or_halve(problem, workspace, state, rule, halvings - 1, cost), rule,
                       halvings - 1, cost);
}

/// The workspace is built if it is null.
template <int Dim>
State<Dim> advance(const Problem<Dim>& problem, std::shared_ptr<Workspace<Dim>>& workspace, const State<Dim>& state,
                   const stepping::OneStep& rule, Statistics& cost) {
  rule.check();
  if (!workspace) {
    const Stopwatch watch(cost.seconds["setup"]);
    workspace = std::make_shared<Workspace<Dim>>(problem);
  }
  const auto failure = [&](const SolveError& error) {
    return fmt::format("the step from t = {:g} failed even in {} parts: {}", state.clock.now(),
                       1 << problem.options.halvings, error.what());
  };
  try {
    return take_or_halve(problem, *workspace, state, rule, problem.options.halvings, cost);
  } catch (const TangledMesh& error) {
    throw TangledMesh(failure(error));
  } catch (const SolveError& error) {
    throw SolveError(failure(error));
  }
}

}  // namespace coapt::continuum::detail
