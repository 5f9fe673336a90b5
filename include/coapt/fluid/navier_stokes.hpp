// An incompressible flow: its mesh, its material, its conditions and its state.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/statistics.hpp"
#include "coapt/fluid/enclosure.hpp"
#include "coapt/fluid/oseen.hpp"
#include "coapt/linalg/solver.hpp"
#include "coapt/time/history.hpp"

namespace coapt::fluid {

struct Options {
  double tolerance = 1e-8;  ///< of each solve: its residual over its load
  fem::Kernel kernel = fem::Kernel::simd;
  int steady_iterations = 300;  ///< the limit of `solve_steady`
};

/// Starts at rest. A part of the boundary that is given no condition is free of traction.
template <CellType C, Viscosity Model = Newtonian, Stabilization Terms = SupgPspg>
class NavierStokes {
 public:
  using Cell = C;
  using Element = fem::Lagrange<Cell>;
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  NavierStokes(const Mesh<Cell>& mesh, Model model, Terms terms = {}, Options options = {})
      : model_(std::move(model)), terms_(std::move(terms)), options_(options), space_(mesh), boundary_(mesh) {
    require_positive("the fluid's density", model_.density);
    require_positive("the fluid's viscosity", model_(0.0));
    require_positive("the fluid's tolerance", options.tolerance);
    coapt::detail::check(terms_);
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      sizes_.push_back(mesh.map(cell).size());
    }
  }
  NavierStokes(const Mesh<Cell>&&, Model, Terms = {}, Options = {}) = delete;

  /// Gives a tag a Velocity, NoSlip, Symmetry, Pressure or Traction. The last two take a Backflow too.
  template <class... Condition>
    requires requires(detail::Boundary<Cell>& boundary, Condition... given) { boundary.set("", given...); }
  void set(std::string_view tag, Condition... condition) {
    boundary_.set(tag, std::move(condition)...);
  }

  template <FieldOf<Vec<dim>, dim> Given>
  void set(BodyForce<Given> force) {
    force_ = as_field<Vec<dim>, dim>(std::move(force.value));
  }

  /// Replaces the state by this velocity, as if the flow had always had it.
  template <FieldOf<Vec<dim>, dim> Given>
  void start_from(Given velocity) {
    restart(nodal(as_field<Vec<dim>, dim>(std::move(velocity)), time()));
  }

  /// Adds a form of the user's to every system.
  template <fem::Form<Element, block> F>
  void add(F form) {
    forms_.emplace_back([form = std::move(form)](const auto& space, auto& system) {
      fem::assemble(space, form, system, {.keep = true});
    });
  }

  template <linalg::LinearSolver<block> Chosen>
  void use(Chosen solver) {
    solver_ = linalg::Solver<block>(std::move(solver));
  }

  /// Takes one step.
  template <stepping::TimeIntegrator Integrator>
  void advance(const Integrator& integrator) {
    const stepping::Step step = clock_.next(integrator);
    assemble(step);
    Vector x = constrain(step);
    solver_.solve(system_, x, options_.tolerance);
    accept(step, std::move(x));
  }

  /// Finds the steady state by Picard's iteration, and returns the number of solves.
  int solve_steady() {
    const stepping::Step step{.time = time()};
    for (int solves = 0;; ++solves) {
      assemble(step);
      Vector x = constrain(step);
      const linalg::Operator<block> op(system_.matrix);
      Vector product;
      op.multiply(x, product);
      const double residual = op.norm(system_.load - product);
      const bool solved = residual <= options_.tolerance * op.norm(system_.load);
      if (!solved) {
        if (solves >= options_.steady_iterations) {
          throw SolveError(fmt::format("no steady flow after {} iterations (residual {:.3g} of the load); step in time",
                                       solves, residual / op.norm(system_.load)));
        }
        solver_.prepare(system_.matrix);
        solver_.solve(op, system_.load, x, residual / 100);
      }
      restart(levelled(std::move(x)));
      if (solved) {
        return solves;
      }
    }
  }

  [[nodiscard]] const Mesh<Cell>& mesh() const { return space_.mesh(); }
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] double time() const { return clock_.now(); }
  /// Whether no boundary is open, in which case the pressure has a mean of zero.
  [[nodiscard]] bool enclosed() const { return boundary_.closed(); }
  /// Views of the state with one column a node, valid until it changes.
  [[nodiscard]] auto velocity() const { return columns(state()).template topRows<dim>(); }
  [[nodiscard]] auto pressure() const { return columns(state()).template bottomRows<1>(); }
  [[nodiscard]] const Vector& state() const { return history_.last(); }

  [[nodiscard]] Statistics statistics() const {
    Statistics result = solver_.statistics();
    result.sizes = {{"fluid_cells", mesh().cell_count()}, {"fluid_unknowns", space_.size()}};
    result.seconds["assembly"] = assembly_seconds_;
    return result;
  }

  // The parts of `advance`, for a scheme that puts terms of its own between them.

  [[nodiscard]] const stepping::Clock& clock() const { return clock_; }
  [[nodiscard]] linalg::Solver<block>& solver() { return solver_; }
  [[nodiscard]] const fem::Constraints<block>& constraints() const { return constraints_; }
  [[nodiscard]] const linalg::System<block>& system() const { return system_; }

  /// The system of a step, without its prescribed velocities.
  linalg::System<block>& assemble(const stepping::Step& step, const Reinforcement& reinforcement = {}) {
    const Stopwatch watch(assembly_seconds_);
    convecting_ = history_.combine(step.extrapolation);
    const Vector memory = history_.combine(step.memory);
    const Vector force = force_ ? nodal(force_, step.time) : Vector();
    const Oseen<Model, Terms> form{
        .model = model_,
        .terms = terms_,
        .step = step,
        .convecting = convecting_.data(),
        .memory = memory.data(),
        .force = force_ ? force.data() : nullptr,
        .sizes = sizes_.data(),
        .relaxation = reinforcement.relaxation.size() > 0 ? reinforcement.relaxation.data() : nullptr,
        .grad_div = reinforcement.grad_div};
    fem::assemble(space_, form, system_, {.kernel = options_.kernel});
    boundary_.integrate(step.time, model_.density, columns(convecting_).template topRows<dim>(), system_);
    for (const auto& extra : forms_) {
      extra(space_, system_);
    }
    return system_;
  }

  /// Puts the prescribed velocities into that system, and returns a guess at its solution that has them.
  Vector constrain(const stepping::Step& step) {
    const Stopwatch watch(assembly_seconds_);
    boundary_.constrain(step.time, constraints_);
    constraints_.apply(system_);
    Vector guess = convecting_;
    constraints_.impose(guess);
    if (boundary_.closed()) {
      if (!enclosure_) {
        enclosure_.emplace(mesh());
      }
      enclosure_->check_balance(boundary_, step.time, guess);
      enclosure_->pin(system_, guess);
    }
    return guess;
  }

  /// Ends the step at the solution x.
  void accept(const stepping::Step& step, Vector x) {
    history_.push(levelled(std::move(x)));
    clock_.tick(step);
  }

 private:
  static auto columns(const Vector& x) { return Eigen::Map<const Nodal<block>>(x.data(), block, x.size() / block); }

  [[nodiscard]] Vector nodal(const Field<Vec<dim>, dim>& field, double at) const {
    using Padding = Eigen::Matrix<double, block, dim>;
    Vector values =
        space_.interpolate([&](const Vec<dim>& x) -> Vec<block> { return Padding::Identity() * field(x, at); });
    require(values.allFinite(), "a velocity or body force given to the flow is not finite at t = {:g}", at);
    return values;
  }

  [[nodiscard]] Vector levelled(Vector x) const {
    constraints_.impose(x);
    if (enclosure_ && boundary_.closed()) {
      enclosure_->level(x);
    }
    return x;
  }

  void restart(const Vector& x) {
    history_ = stepping::History<Vector>(x);
    clock_.restart();
  }

  Model model_;
  Terms terms_;
  Options options_;
  fem::Space<Element, block> space_;
  detail::Boundary<Cell> boundary_;
  std::optional<detail::Enclosure<Cell>> enclosure_;
  std::vector<double> sizes_;
  Field<Vec<dim>, dim> force_;
  std::vector<std::function<void(const fem::Space<Element, block>&, linalg::System<block>&)>> forms_;
  fem::Constraints<block> constraints_{space_};
  linalg::System<block> system_ = space_.zero_system();
  linalg::Solver<block> solver_;
  stepping::Clock clock_;
  stepping::History<Vector> history_{Vector::Zero(space_.size())};
  Vector convecting_;
  double assembly_seconds_ = 0;
};

}  // namespace coapt::fluid
