// Newton's method on the equations of a step, with GMRES on their Jacobian.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/continuum/step/equations.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/linalg/newton.hpp"

namespace coapt::continuum::detail {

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
    return {.value = norm, .noise = any_rise, .solved = trusted_ && std::isfinite(norm) && settled(norm, x)};
  }

  /// The change that removes a residual, by the Jacobian where the equations are. A guess need not remove it all.
  Vector remove(Vector residual, bool guess) {
    residual_ = std::move(residual);
    equations_->linearize();
    factorize();
    Vector change = Vector::Zero(residual_.size());
    const linalg::Report report = solve(change, options_->linear_tolerance * weighted(residual_), 120);
    if (!guess && !report.converged && !(report.residual <= 1e-11 * size(change))) {
      throw SolveError(
          fmt::format("GMRES left {:.2g} of the residual in finding the first velocity; can the fluid leave?",
                      report.residual / report.initial));
    }
    equations_->project(change);
    return change;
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
    trusted_ = report.converged || report.residual <= 1e-11 * size(x);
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

  /// Of the unknowns, on the scale of the weighted residual.
  [[nodiscard]] double size(const Vector& x) const { return x.cwiseQuotient(equations_->weights()).norm(); }

  [[nodiscard]] double greatest_speed(const Vector& x) const {
    return x.head(Dim * equations_->nodes()).cwiseAbs().maxCoeff();
  }

  /// Whether the next change would be within the tolerance, or changes have stopped falling at round-off.
  [[nodiscard]] bool settled(double norm, const Vector& x) const {
    if (steps_ == 1) {  // whose fall of the residual says little of the next change
      return norm <= 1e-3 * norm_ && change_ <= options_->tolerance * speed_;
    }
    return std::min(change_, expected_) <= options_->tolerance * speed_ + 1e-16 * reach_ ||
           (norm > norm_ / 4 && norm <= 1e-14 * size(x)) ||
           (change_ > last_ / 2 && change_ <= 1e-11 * reach_ + 1e-9 * speed_);
  }

  void factorize() {
    const Stopwatch watch(cost_->seconds["preconditioner"]);
    workspace_->preconditioner.factorize(workspace_->by_unknowns, equations_->weights());
    ++cost_->counts["factorizations"];
  }

  linalg::Report solve(Vector& change, double target, int limit) {
    const Stopwatch watch(cost_->seconds["linear_solve"]);
    const auto precondition = [&](const Vector& r, Vector& z) {
      z = workspace_->preconditioner.cycle(workspace_->by_unknowns, r);
      std::ranges::for_each(workspace_->chambers, [&](const Chamber<Dim>& chamber) { chamber.level(z); });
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

}  // namespace coapt::continuum::detail
