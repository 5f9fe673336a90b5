// An incompressible flow of any material and stabilisation: its mesh, its conditions, its state and its steps.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/fluid/enclosure.hpp"
#include "coapt/fluid/equations.hpp"
#include "coapt/fluid/inputs.hpp"
#include "coapt/fluid/linear_flow.hpp"
#include "coapt/fluid/motion.hpp"
#include "coapt/fluid/options.hpp"
#include "coapt/fluid/posed.hpp"
#include "coapt/fluid/valves.hpp"
#include "coapt/time/history.hpp"

namespace coapt::fluid {

/// Every NavierStokes on these cells is one. It starts at rest. A part of the boundary that is given no condition is
/// free of traction.
template <CellType C>
class AnyFlow : public detail::LinearFlow<C::dim> {
 public:
  using Cell = C;
  using Element = fem::Lagrange<Cell>;
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  AnyFlow(const AnyFlow&) = delete;
  AnyFlow(AnyFlow&& other) noexcept = default;
  AnyFlow& operator=(const AnyFlow&) = delete;
  AnyFlow& operator=(AnyFlow&& other) noexcept = default;
  ~AnyFlow() override = default;

  /// Gives a tag a Velocity, FlowRate, NoSlip or Symmetry; or a Pressure, Traction, Resistance or Windkessel, which
  /// take a Backflow too.
  template <class... Condition>
    requires requires(detail::Boundary<Cell>& boundary, Condition... given) { boundary.set("", given...); }
  void set(std::string_view tag, Condition... condition) {
    boundary_.set(tag, std::move(condition)...);
    enclosure_.reset();
  }

  /// Slits the mesh along an internal surface. Nodes are added, so do this before a scheme takes the flow.
  void set(std::string_view tag, PressureJump jump) { set(reference_mesh().facets(tag), jump); }
  void set(const std::vector<mesh::Facet>& facets, PressureJump /*jump*/) {
    require(!equations_.widened(),
            "the flow's matrix was widened for nodes that a pressure jump would split; set it first");
    history_ = detail::gathered(history_, domain_->slit(facets), block);
    inputs_.forget();
    enclosure_.reset();
    widen({});
  }

  /// Slits the mesh along the valves' surfaces. Walls inside the fluid that help to part its chambers must be set
  /// first.
  void set(ResistiveValves<dim> options) {
    Valves<Cell> valves(*domain_, boundary_, std::move(options));
    std::vector<mesh::Facet> facets;
    std::ranges::for_each(valves.surfaces(), [&](const auto& lips) { facets.push_back(lips[0]); });
    set(facets, PressureJump{});
    valves_ = std::move(valves);
  }

  /// Has `advance` move every node. The mesh goes at once to where the motion has it now.
  template <FieldOf<Vec<dim>, dim> Given>
  void set(MeshMotion<Given> motion) {
    prescribe(as_field<Vec<dim>, dim>(std::move(motion.value)));
  }

  /// The same for the nodes of some tags, which the others follow.
  template <FieldOf<Vec<dim>, dim> Given, Lifting<Cell> L = Elastic>
  void set(MeshMotion<Given> motion, const OnTags& tags, const L& lifting = {}) {
    follow(detail::lifted(*domain_, as_field<Vec<dim>, dim>(std::move(motion.value)), tags, lifting), tags.sliding);
  }

  template <FieldOf<Vec<dim>, dim> Given>
  void set(BodyForce<Given> force) {
    force_ = as_field<Vec<dim>, dim>(std::move(force.value));
  }

  /// Replaces the state by this velocity, as if the flow had always had it.
  template <FieldOf<Vec<dim>, dim> Given>
  void start_from(Given velocity) {
    restart(nodal_values(as_field<Vec<dim>, dim>(std::move(velocity)), time()));
  }

  /// The same, but the past is the velocity at the integrator's earlier steps, so that its formula starts at full
  /// order.
  template <FieldOf<Vec<dim>, dim> Given, stepping::TimeIntegrator Integrator>
  void start_from(Given velocity, const Integrator& integrator) {
    resume(as_field<Vec<dim>, dim>(std::move(velocity)), clock_.next(integrator).size);
  }

  /// Adds a form of the user's to every system.
  template <fem::Form<Element, block> F>
  void add(F form) {
    equations_.add(std::move(form), options_.kernel);
  }

  template <linalg::LinearSolver<block> Chosen>
  void use(Chosen solver) {
    solver_ = linalg::Solver<block>(std::move(solver));
  }

  /// Takes one step. If that throws, the flow is as it was.
  template <stepping::TimeIntegrator Integrator>
  void advance(const Integrator& integrator) {
    take(clock_.next(integrator));
  }

  /// Finds the steady state by Picard's iteration, and returns the number of solves. The clock goes to `at`.
  /// If it fails, the flow is left at the last iterate.
  int solve_steady(std::optional<double> at = {}) {
    require(!motion_, "a flow with a MeshMotion has no steady state; solve for one before setting the motion");
    const int solves = picard(at.value_or(time()));
    accept_models(state());
    clock_.restart(at.value_or(time()));
    return solves;
  }

  /// The mesh where it is now, with its twins. Its address lasts as long as the flow, even if that is moved.
  [[nodiscard]] const Mesh<Cell>& mesh() const { return domain_->mesh(); }
  /// The mesh as it was given.
  [[nodiscard]] const Mesh<Cell>& reference_mesh() const { return domain_->reference(); }
  [[nodiscard]] Nodal<dim> mesh_displacement() const { return domain_->displacement(); }
  [[nodiscard]] const std::vector<mesh::Twin>& twins() const { return domain_->twins(); }
  [[nodiscard]] const AnyViscosity& viscosity() const final { return viscosity_; }
  [[nodiscard]] const Options& options() const final { return options_; }
  [[nodiscard]] double time() const { return clock_.now(); }
  /// Whether no boundary is open, in which case the pressure has a mean of zero.
  [[nodiscard]] bool enclosed() const { return boundary_.closed(); }
  /// Views of the state with one column a node, valid until it changes.
  [[nodiscard]] auto velocity() const { return columns(state()).template topRows<dim>(); }
  [[nodiscard]] auto pressure() const { return columns(state()).template bottomRows<1>(); }
  [[nodiscard]] const Vector& state() const { return history_.last(); }

  /// That of the law of a Resistance or a Windkessel.
  [[nodiscard]] double outlet_pressure(const std::string& tag) const { return boundary_.outlets().pressure(tag); }

  [[nodiscard]] bool has_valves() const { return valves_.has_value(); }
  [[nodiscard]] const Valves<Cell>& valves() const {
    return valves_ ? *valves_ : throw InputError("the flow has no resistive valves");
  }

  /// The force of the fluid on each node: what the cells' momentum equations of the last step leave unbalanced there.
  /// An original has its twins' too. This costs over half an assembly.
  [[nodiscard]] Nodal<dim> nodal_forces() const {
    const Vector residual = equations_.residual(*kernel_, integrand(solved_inputs()), state(), options_.kernel);
    return columns(residual).template topRows<dim>();
  }

  [[nodiscard]] Statistics statistics() const {
    Statistics result = solver_.statistics();
    result.sizes = {{"fluid_cells", mesh().cell_count()}, {"fluid_unknowns", equations_.space().size()}};
    result.seconds["assembly"] = assembly_seconds_;
    if (domain_->moving()) {
      result.seconds["mesh_motion"] = motion_seconds_;
    }
    return result;
  }

  void archive(Archive& archive) {
    archive("domain", *domain_);
    archive("clock", clock_);
    archive("unknowns", history_);
    archive("outlets", boundary_.outlets());
    archive("motion", motion_);
    archive("solver", solver_);
    inputs_.archive(archive);
    if (valves_) {
      archive("valves", *valves_);
    }
    archive("assembly_seconds", assembly_seconds_);
    archive("motion_seconds", motion_seconds_);
  }

  // The parts of `advance`, for a scheme that puts terms of its own between them.

  [[nodiscard]] const stepping::Clock& clock() const { return clock_; }
  [[nodiscard]] const stepping::History<Vector>& history() const final { return history_; }
  [[nodiscard]] linalg::Solver<block>& solver() final { return solver_; }
  [[nodiscard]] const fem::Constraints<block>& constraints() const final { return equations_.constraints(); }
  [[nodiscard]] const linalg::System<block>& system() const { return equations_.system(); }
  [[nodiscard]] linalg::System<block>& system() final { return equations_.system(); }
  [[nodiscard]] bool has_added_forms() const { return equations_.has_added_forms(); }
  [[nodiscard]] const detail::Boundary<Cell>& boundary() const { return boundary_; }
  [[nodiscard]] const detail::Outlets<Cell>& outlets() const { return boundary_.outlets(); }
  [[nodiscard]] int outlet_count() const final { return outlets().size(); }
  void append_outlets(int first, linalg::Triplets& entries) const final {
    outlets().append_border(constraints(), first, entries);
  }

  /// What the step that was last assembled was made from.
  [[nodiscard]] const detail::Inputs<dim>& inputs() const { return inputs_.latest(); }
  [[nodiscard]] const std::vector<double>& cell_sizes() const { return domain_->sizes(); }

  /// What the state was solved from.
  [[nodiscard]] const detail::Inputs<dim>& solved_inputs() const {
    require(inputs_.solved() != nullptr && !domain_->pending(),
            "the flow has forces only after a step or a steady solve");
    return *inputs_.solved();
  }

  [[nodiscard]] bool has_mesh_motion() const { return static_cast<bool>(motion_); }

  /// Puts the mesh where its MeshMotion, if any, has it at the end of a step.
  void follow_walls(const stepping::Step& step) {
    if (motion_) {
      const Stopwatch watch(motion_seconds_);
      domain_->move(step.time, motion_(step.time));
    }
  }

  /// Switches the valves that the solution x contradicts. If there are any, the step must be solved again.
  [[nodiscard]] bool reconsider(const Vector& x) {
    return valves_ && valves_->reconsider(boundary_, inputs_.latest(), x);
  }

  /// Makes room in the matrix for terms that couple these nodes.
  void widen(std::span<const mesh::NodePair> pairs) { equations_.widen(pairs); }

  /// A function from the displacements of the `driven` nodes at the end of a step to the displacement for `move`.
  /// A wall among the `sliding` planes stays at rest under its nodes.
  template <Lifting<Cell> L>
  [[nodiscard]] Lift<dim> lift(const L& lifting, const Guides& guides) {
    Lift<dim> result = detail::bind(*domain_, lifting, guides);
    boundary_.slide_along(guides.sliding);
    return result;
  }

  /// Puts the mesh where it is to be at the end of a step: `displacement` from the reference mesh, as a Nodal or a
  /// Vector. This holds until the next call, `accept` or `revert`. A TangledMesh leaves the mesh where it was.
  template <class Displacement>
  void move(const stepping::Step& step, const Eigen::MatrixBase<Displacement>& displacement) {
    const Stopwatch watch(motion_seconds_);
    domain_->move(step.time, detail::by_node<dim>(displacement));
  }

  /// Gives up a step: puts the mesh and the valves back as the last accepted one left them.
  void revert() {
    domain_->revert();
    if (valves_) {
      valves_->revert();
    }
  }

  /// The share of a cell in the step that was last assembled.
  [[nodiscard]] detail::TriangleSystem cell_system(int cell) const
    requires std::same_as<C, Triangle>
  {
    detail::TriangleSystem sum;
    kernel_->add_cell(mesh(), integrand(inputs()), cell, sum);
    return sum;
  }

  linalg::System<block>& assemble(const stepping::Step& step) { return assemble(step, {}); }
  linalg::System<block>& assemble(const stepping::Step& step, const Reinforcement& reinforcement) final {
    const Stopwatch watch(assembly_seconds_);
    detail::Inputs<dim>& inputs = inputs_.next();
    inputs.read(step, history_, domain_->moving() ? domain_->velocity(step) : Nodal<dim>());
    inputs.force = force_ ? nodal_values(force_, step.time) : Vector();
    inputs.reinforcement = reinforcement;
    equations_.integrate(*kernel_, integrand(inputs), options_.kernel);
    boundary_.integrate(moment(step), columns(inputs.convecting()).template topRows<dim>(), system());
    if (valves_ && valves_->integrate(boundary_, inputs, viscosity_.density, system())) {
      solver_.forget();
    }
    detail::fold(twins(), system());
    return system();
  }

  Vector constrain(const stepping::Step& step) final {
    const Stopwatch watch(assembly_seconds_);
    const detail::Inputs<dim>& inputs = inputs_.latest();
    boundary_.constrain(moment(step), inputs.mesh_velocity, equations_.constraints());
    constraints().apply(system());
    system().matrix.complete(system().load.data());
    Vector guess = inputs.extrapolated;
    constraints().impose(guess);
    if (!enclosure_) {
      enclosure_.emplace(*domain_, boundary_);
    }
    enclosure_->check_balance(boundary_, step, guess, inputs.mesh_velocity);
    enclosure_->pin(system(), guess);
    return guess;
  }

  /// Ends the step at the solution x.
  void accept(const stepping::Step& step, Vector x) {
    x = levelled(std::move(x));
    accept_models(x);
    history_.push(std::move(x));
    domain_->commit(step.time);
    clock_.tick(step);
    inputs_.accept();
  }

 protected:
  AnyFlow(Mesh<Cell> mesh, AnyViscosity viscosity, std::unique_ptr<const detail::Kernel<Cell>> kernel, Options options)
      : viscosity_(std::move(viscosity)),
        kernel_(std::move(kernel)),
        options_(options),
        domain_(std::make_unique<detail::Domain<Cell>>(std::move(mesh))) {
    require_positive("the fluid's tolerance", options.tolerance);
  }

 private:
  static auto columns(const Vector& x) { return detail::columns<block>(x); }

  void take(const stepping::Step& step) {
    try {
      follow_walls(step);
      accept(step, solve(step));
    } catch (...) {
      revert();
      throw;
    }
  }

  /// The solution of a step, with the valves as it finds them.
  Vector solve(const stepping::Step& step) {
    for (;;) {
      detail::Posed<dim> posed(*this, step);
      posed.solve(options_.tolerance * posed.load());
      if (!reconsider(posed.x())) {
        return posed.x();
      }
    }
  }

  /// Makes each iterate the state, and returns the number of solves.
  int picard(double time) {
    const auto keep = [&](const Vector& x) {
      restart(levelled(x));
      inputs_.accept();
    };
    for (int solves = 0;; ++solves) {
      detail::Posed<dim> posed(*this, stepping::Step{.time = time});
      const double residual = posed.residual();
      if (residual <= options_.tolerance * posed.load()) {
        keep(posed.x());
        return solves;
      }
      if (solves >= options_.steady_iteration_limit) {
        throw SolveError(fmt::format("no steady flow after {} iterations (residual {:.3g} of the load); step in time",
                                     solves, residual / posed.load()));
      }
      posed.solve(residual / 100);
      keep(posed.x());
    }
  }

  [[nodiscard]] detail::Integrand<dim> integrand(const detail::Inputs<dim>& inputs) const {
    return {&inputs, &viscosity_, &domain_->sizes()};
  }

  [[nodiscard]] Vector nodal_values(const Field<Vec<dim>, dim>& field, double time) const {
    return detail::nodal_values(equations_.space(), field, time);
  }

  /// Gives the flow a past of this velocity, at steps of this size.
  void resume(const Field<Vec<dim>, dim>& velocity, double size) {
    require(!motion_, "a flow with a MeshMotion cannot be given a past");
    constexpr int earlier = std::tuple_size_v<stepping::HistoryWeights> - 1;
    const auto at = [&](int age) { return nodal_values(velocity, time() - age * size); };
    stepping::History<Vector> past(at(earlier));
    for (int age = earlier - 1; age >= 0; --age) {
      past.push(at(age));
    }
    restart(past.last());
    history_ = std::move(past);
    clock_.resume(size, earlier);
  }

  void prescribe(Field<Vec<dim>, dim> displacement) {
    follow(detail::prescribed(*domain_, std::move(displacement)), {});
  }

  void accept_models(const Vector& x) {
    if (valves_) {
      valves_->accept(boundary_, inputs_.latest(), x);
    }
    boundary_.outlets().accept(x);
  }

  [[nodiscard]] detail::Moment moment(const stepping::Step& step) const {
    return {step, &inputs_.latest().memory, viscosity_.density, std::cref(viscosity_)};
  }

  void follow(detail::Motion<dim> motion, const std::vector<std::string>& sliding) {
    domain_->move(time(), motion(time()));
    boundary_.slide_along(sliding);
    motion_ = std::move(motion);
    restart(state());
  }

  [[nodiscard]] Vector levelled(Vector x) const {
    constraints().impose(x);
    detail::equate<block>(twins(), x);
    if (enclosure_) {
      enclosure_->level(x);
    }
    return x;
  }

  void restart(const Vector& x) {
    history_ = stepping::History<Vector>(x);
    domain_->restart(time());
    clock_.restart();
    inputs_.forget();
  }

  AnyViscosity viscosity_;
  std::unique_ptr<const detail::Kernel<Cell>> kernel_;
  Options options_;
  std::unique_ptr<detail::Domain<Cell>> domain_;
  detail::Equations<Cell> equations_{*domain_, options_.cluster};
  detail::Boundary<Cell> boundary_{*domain_};
  std::optional<detail::Enclosure<Cell>> enclosure_;
  std::optional<Valves<Cell>> valves_;
  detail::Motion<dim> motion_;
  Field<Vec<dim>, dim> force_;
  linalg::Solver<block> solver_ = linalg::detail::default_solver<block>(options_.cluster);
  stepping::Clock clock_;
  stepping::History<Vector> history_{Vector::Zero(equations_.space().size())};
  detail::InputsLog<dim> inputs_;
  double assembly_seconds_ = 0;
  double motion_seconds_ = 0;
};

/// What schemes, methods and measures take for a flow: a NavierStokes, or a class that is derived from one.
template <class F>
concept Flow = CellType<typename F::Cell> && std::derived_from<F, AnyFlow<typename F::Cell>>;

}  // namespace coapt::fluid
