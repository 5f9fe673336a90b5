// A fluid and the wall around it, each with a solver of its own, advanced together (Gerbeau, Vidrascu and
// Frey 2003, sections 4 and 5).
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/core/state.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/coupling/accelerators/newton_krylov.hpp"
#include "coapt/coupling/fixed_point.hpp"
#include "coapt/coupling/solvers.hpp"
#include "coapt/interface/transfer.hpp"
#include "coapt/time/history.hpp"

namespace coapt::coupling {

/// Each step finds the displacement that the wall answers with when the fluid has been given it. The two meshes need
/// not match. A step that throws leaves both solvers as they were, for which the fluid's `accept` must not throw.
template <FluidSolver F, WallSolver<F::dim> W, stepping::TimeIntegrator Integrator, Accelerator A = NewtonKrylov>
class DirichletNeumann {
 public:
  static constexpr int dim = F::dim;

  DirichletNeumann(F fluid, W wall, Integrator integrator, A accelerator = A(), IterationOptions options = {})
      : fluid_(std::move(fluid)),
        wall_(std::move(wall)),
        transfer_(wall_.mesh(), fluid_.points()),
        integrator_(std::move(integrator)),
        accelerator_(std::move(accelerator)),
        options_(options) {
    options.check();
    clock_.restart(fluid_.time());
    if (transfer_.unloaded() > 0) {
      statistics_.warnings["interface"] = transfer_.warning();
    }
  }

  void advance() { advance(integrator_); }

  /// A step by another integrator than the scheme's own, such as a shorter one after a failure.
  template <stepping::TimeIntegrator Other>
  void advance(const Other& integrator) {
    take(clock_.next(integrator));
  }

  [[nodiscard]] double time() const { return clock_.now(); }
  [[nodiscard]] const F& fluid() const { return fluid_; }
  [[nodiscard]] const W& wall() const { return wall_; }
  [[nodiscard]] const interfaces::Transfer<dim>& transfer() const { return transfer_; }
  /// On the fluid's points, in the last step.
  [[nodiscard]] const Nodal<dim>& loads() const { return loads_; }
  /// In all steps so far, those that failed too.
  [[nodiscard]] int fluid_solves() const { return fluid_solves_; }

  [[nodiscard]] Statistics statistics() const {
    Statistics result = statistics_;
    result.counts["fluid_solves"] = fluid_solves_;
    const auto add = [&](const auto& solver) {
      if constexpr (requires { solver.statistics(); }) {
        result += solver.statistics();
      }
    };
    add(fluid_);
    add(wall_);
    return result;
  }

  void archive(Archive& archive)
    requires Archivable<F> && Archivable<W>
  {
    Archiver accelerator = coapt::detail::state_if_any(accelerator_);
    archive("fluid", fluid_);
    archive("wall", wall_);
    archive("accelerator", accelerator);
    archive("clock", clock_);
    archive("rate", rate_);
    archive("largest", largest_);
    archive("loads", loads_);
    archive("fluid_solves", fluid_solves_);
    archive("statistics", statistics_);
  }

 private:
  void take(const stepping::Step& step) {
    if (std::exchange(rate_, step.rate) != step.rate) {
      detail::forget(accelerator_);
    }
    Nodal<dim> loads;
    const auto exchange = [&](const Vector& guess) -> Vector {
      ++fluid_solves_;
      loads = fluid_.respond(step, transfer_.to_fluid(columns(guess)));
      return Nodal<dim>(wall_.respond(step, transfer_.to_wall(loads))).reshaped();
    };
    Vector d = Nodal<dim>(wall_.forecast(step)).reshaped();
    try {
      const double scale = largest_ > 0 ? largest_ : recoil(step);
      const Convergence until{options_.tolerance * scale, options_.tolerance, options_.iteration_limit};
      do {
        fixed_point(exchange, d, accelerator_, until, derivative());
      } while (review());
      wall_.accept();
      fluid_.accept();
      largest_ = std::max(scale, d.lpNorm<Eigen::Infinity>());
    } catch (...) {
      revert(fluid_);
      revert(wall_);
      throw;
    }
    clock_.tick(step);
    loads_ = std::move(loads);
  }

  /// The secants of a fluid that has changed its mind are of no use.
  [[nodiscard]] bool review() {
    if constexpr (requires { fluid_.review(); }) {
      if (fluid_.review()) {
        detail::forget(accelerator_);
        return true;
      }
    }
    return false;
  }

  /// A prestressed wall bears large loads without moving, and their round-off is a share of this.
  [[nodiscard]] double recoil([[maybe_unused]] const stepping::Step& step) {
    if constexpr (requires { wall_.recoil(step); }) {
      return wall_.recoil(step);
    } else {
      return 0;
    }
  }

  [[nodiscard]] Derivative derivative() {
    if constexpr (requires { wall_.derivative(fluid_.derivative(loads_)); }) {
      return [this](const Vector& change) -> Vector {
        ++statistics_.counts["added_mass_solves"];
        const Nodal<dim> loads = fluid_.derivative(transfer_.to_fluid(columns(change)));
        return Nodal<dim>(wall_.derivative(transfer_.to_wall(loads))).reshaped();
      };
    } else {
      return {};
    }
  }

  static Nodal<dim> columns(const Vector& x) { return x.reshaped(dim, x.size() / dim); }

  template <StepSolver<dim> Solver>
  static void revert(Solver& solver) {
    if constexpr (requires { solver.revert(); }) {
      solver.revert();
    }
  }

  F fluid_;
  W wall_;
  interfaces::Transfer<dim> transfer_;
  Integrator integrator_;
  A accelerator_;
  IterationOptions options_;
  stepping::Clock clock_;
  double rate_ = 0;     // of the last step that was tried
  double largest_ = 0;  // displacement so far
  Nodal<dim> loads_;
  int fluid_solves_ = 0;
  Statistics statistics_;
};

}  // namespace coapt::coupling
