// An incompressible flow of any material and stabilisation: its mesh, its conditions, its state and its steps.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/fluid/assembly/equations.hpp"
#include "coapt/fluid/assembly/inputs.hpp"
#include "coapt/fluid/boundary/enclosure.hpp"
#include "coapt/fluid/immersed.hpp"
#include "coapt/fluid/motion/mover.hpp"
#include "coapt/fluid/options.hpp"
#include "coapt/fluid/participant.hpp"
#include "coapt/fluid/step/divergence.hpp"
#include "coapt/fluid/step/linear_flow.hpp"
#include "coapt/fluid/step/magnitudes.hpp"
#include "coapt/fluid/valves/valves.hpp"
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
  AnyFlow(AnyFlow&& other) noexcept;
  AnyFlow& operator=(const AnyFlow&) = delete;
  AnyFlow& operator=(AnyFlow&& other) noexcept;
  ~AnyFlow() override;

  /// Gives a tag a Velocity, FlowRate, NoSlip, Symmetry or TotalPressure; or a Pressure, Traction, Resistance or
  /// Windkessel, which take a Backflow too.
  template <class... Condition>
    requires requires(detail::Boundary<Cell>& boundary, Condition... given) { boundary.set("", given...); }
  void set(std::string_view tag, Condition... condition) {
    boundary_.set(tag, std::move(condition)...);
    enclosure_.reset();
  }

  /// Opens the tags of its nodes into a lumped circulation, which starts now.
  void set(Network network, std::optional<Backflow> backflow = {});

  /// Slits the mesh along an internal surface. Nodes are added, so do this before a scheme takes the flow.
  void set(std::string_view tag, PressureJump jump) { set(reference_mesh().facets(tag), jump); }
  void set(const std::vector<mesh::Facet>& facets, PressureJump jump);

  /// Slits the mesh along the valves' surfaces. Walls inside the fluid that help to part its chambers must be set
  /// first.
  void set(ResistiveValves<dim> options);

  /// Has `advance` move every node. The mesh goes at once to where the motion has it now.
  template <FieldOf<Vec<dim>, dim> Given>
  void set(MeshMotion<Given> motion) {
    prescribe(as_field<Vec<dim>, dim>(std::move(motion.value)), nullptr, {});
  }

  /// The same for the nodes of some tags, which the others follow by an Elastic lifting.
  template <FieldOf<Vec<dim>, dim> Given>
  void set(MeshMotion<Given> motion, const OnTags& tags) {
    prescribe(as_field<Vec<dim>, dim>(std::move(motion.value)), &tags, usual_lifting());
  }

  template <FieldOf<Vec<dim>, dim> Given, Lifting<Cell> L>
  void set(MeshMotion<Given> motion, const OnTags& tags, const L& lifting) {
    prescribe(as_field<Vec<dim>, dim>(std::move(motion.value)), &tags, detail::any_lifting<Cell>(lifting));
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

  /// Has it take part in every step. It must outlive the flow, whose saved state includes its own.
  template <Participant<dim> P>
  void add(P& participant) {
    if constexpr (MovesMesh<P, dim>) {
      enlist_given(participant, usual_lifting());
    }
    enrol(participant);
  }

  template <MovesMesh<dim> P, Lifting<Cell> L>
  void add(P& participant, const L& lifting) {
    enlist_given(participant, detail::any_lifting<Cell>(lifting));
    enrol(participant);
  }

  template <linalg::LinearSolver<block> Chosen>
  void use(Chosen solver) {
    solver_ = linalg::Solver<block>(std::move(solver));
  }

  /// Takes one step. If that throws, the flow is as it was.
  template <stepping::TimeIntegrator Integrator>
  void advance(const Integrator& integrator) {
    take_alone(clock_.next(integrator));
  }

  /// Finds the steady state by Picard's iteration, and returns the number of solves. The clock goes to `at`.
  /// If it fails, the flow is left at the last iterate.
  int solve_steady(std::optional<double> at = {});

  /// The mesh where it is now, with its twins. Its address lasts as long as the flow, even if that is moved.
  [[nodiscard]] const Mesh<Cell>& mesh() const { return domain_->mesh(); }
  /// The mesh as it was given.
  [[nodiscard]] const Mesh<Cell>& reference_mesh() const { return domain_->reference(); }
  [[nodiscard]] Nodal<dim> mesh_displacement() const { return domain_->displacement(); }
  /// In the last step; empty if the mesh has not moved in one. That of a wall that yields is as solved, not as
  /// forecast.
  [[nodiscard]] Nodal<dim> mesh_velocity() const;
  [[nodiscard]] const std::vector<mesh::Twin>& twins() const { return domain_->twins(); }
  [[nodiscard]] const AnyViscosity& viscosity() const final { return viscosity_; }
  [[nodiscard]] const Options& options() const final { return options_; }
  [[nodiscard]] double time() const { return clock_.now(); }
  /// Whether no boundary is open and no wall gives way, in which case the pressure has a mean of zero.
  [[nodiscard]] bool enclosed() const { return boundary_.vents().empty(); }
  /// Views with one column a node, valid until the state changes. The pressure has the jumps across a structure too.
  [[nodiscard]] auto velocity() const { return columns(state()).template topRows<dim>(); }
  [[nodiscard]] auto pressure() const { return columns(whole_.size() > 0 ? whole_ : state()).template bottomRows<1>(); }

  /// The unknowns, node after node. Their pressure lacks those jumps.
  [[nodiscard]] const Vector& state() const { return history_.last(); }

  /// That of the law of a Resistance, a Windkessel or a Network.
  [[nodiscard]] double outlet_pressure(const std::string& tag) const { return boundary_.outlets().pressure(tag); }
  [[nodiscard]] const Circuit& circuit() const { return boundary_.outlets().circuit(); }

  [[nodiscard]] bool has_valves() const { return valves_.has_value(); }
  [[nodiscard]] const Valves<Cell>& valves() const;

  /// The force of the fluid on each node: what the cells' momentum equations of the last step leave unbalanced there.
  /// An original has its twins' too. This costs over half an assembly.
  [[nodiscard]] Nodal<dim> nodal_forces() const;

  /// The same fluid at rest, in the mesh as it was given, with no valve or motion. It keeps the planes of symmetry, and
  /// has walls everywhere else but on the tags of these `ports`. Its subscales are tracked if those of the last step
  /// were.
  [[nodiscard]] AnyFlow emptied(const std::vector<std::string>& ports) const;

  [[nodiscard]] Statistics statistics() const;
  void archive(Archive& archive);

  /// What a scheme makes of a solution once it stands: the flow's state.
  using Conclusion = std::function<std::pair<Vector, Enrichment>(Vector)>;

  /// The step of every scheme. It moves the mesh, calls `solve` until no participant objects to its solution, and ends
  /// the step for them all. If that throws, they are all as they were.
  void take(const stepping::Step& step, const std::function<Vector()>& solve, const Conclusion& conclude = {});

  // The parts of a step, for a scheme that puts terms of its own between them.

  [[nodiscard]] const stepping::Clock& clock() const { return clock_; }
  [[nodiscard]] const stepping::History<Vector>& history() const final { return history_; }
  [[nodiscard]] linalg::Solver<block>& solver() final { return solver_; }
  [[nodiscard]] const fem::Constraints<block>& constraints() const final { return equations_.constraints(); }
  [[nodiscard]] const linalg::System<block>& system() const { return equations_.system(); }
  [[nodiscard]] linalg::System<block>& system() final { return equations_.system(); }
  [[nodiscard]] bool has_added_forms() const { return inner_terms_ || equations_.has_added_forms(); }
  [[nodiscard]] const detail::Boundary<Cell>& boundary() const { return boundary_; }
  [[nodiscard]] const detail::Extras<dim>& extras() const final { return extras_; }
  /// Takes note of a force that a scheme has added to the load of the solution.
  void bear(const Vector& force) { extras_.bear(force); }
  [[nodiscard]] double magnitude(const Vector& x) const final { return magnitudes_.size(x); }
  linalg::Report solve(const linalg::Operator<block>& op, const Vector& b, Vector& x, double target) final;

  /// What the step that was last assembled was made from.
  [[nodiscard]] const detail::Inputs<dim>& inputs() const { return inputs_.latest(); }
  [[nodiscard]] const std::vector<double>& cell_sizes() const { return domain_->sizes(); }

  /// What the state was solved from.
  [[nodiscard]] const detail::Inputs<dim>& solved_inputs() const;

  /// Whether anything moves the mesh before a step is solved.
  [[nodiscard]] bool has_mesh_motion() const;

  /// For a method that works on the cells of the mesh once and for all. A slit or a motion is refused, now and for as
  /// long as the caller keeps the result.
  [[nodiscard]] std::shared_ptr<const std::string> keep_plain(std::string method) const;

  /// Lets a driver move its nodes for as long as the caller keeps it.
  void enlist(const std::shared_ptr<detail::Driver<Cell>>& driver);

  /// The displacement of the mesh that has the nodes of all drivers where they end a step.
  [[nodiscard]] Nodal<dim> shape(const stepping::Step& step);
  [[nodiscard]] const detail::Mover<Cell>& mover() const { return mover_; }
  [[nodiscard]] detail::Mover<Cell>& mover() { return mover_; }

  /// Puts the mesh there, if it has a motion.
  void follow_walls(const stepping::Step& step);

  /// Asks the participants whether the solution x contradicts them. If so, the step must be solved again.
  [[nodiscard]] bool reconsider(const Vector& x);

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

  /// Takes some nodes from there to where they were solved to be, which is near. The rest follow in the next step.
  void correct(const stepping::Step& step, const std::vector<int>& nodes, const Nodal<dim>& displacement) {
    const Stopwatch watch(motion_seconds_);
    domain_->correct(step.time, nodes, displacement);
  }

  /// Gives up a step: puts the mesh and the participants back as the last accepted one left them.
  void revert();

  /// Reads the inputs of a step, as `assemble` does first.
  void prepare(const stepping::Step& step, const Reinforcement& reinforcement);
  /// The share of a cell in the step that was last prepared.
  [[nodiscard]] detail::CellSystem<Cell> cell_system(int cell) const;

  linalg::System<block>& assemble(const stepping::Step& step) { return assemble(step, {}); }
  linalg::System<block>& assemble(const stepping::Step& step, const Reinforcement& reinforcement) final;
  Vector constrain(const stepping::Step& step) final;

  /// Ends the step at the solution x. If the flow diverges there, this throws and changes nothing.
  void accept(const stepping::Step& step, Vector x, Enrichment enrichment = {}) {
    accept(step, std::move(x), std::move(enrichment), /*coupled=*/true);
  }

  /// Adds to the pressure of the last step what a structure's jumps do at each node. `regions` has a number at each
  /// node for the part of the fluid that it is sealed in, which only valves need.
  void add_jumps(const Nodal<1>& jumps, const Nodal<1>& regions);

  /// A scheme tells the flow where its structure is, which particles do not cross. It has no faces if there is none.
  void immerse(Immersed<dim> surface) { immersed_ = std::move(surface); }
  [[nodiscard]] const Immersed<dim>& immersed() const { return immersed_; }

  /// The forces of the jumps on the outer boundary, which are part of `nodal_forces()`.
  [[nodiscard]] Nodal<dim> jump_forces() const;

 protected:
  AnyFlow(Mesh<Cell> mesh, AnyViscosity viscosity, std::shared_ptr<const detail::Kernel<Cell>> kernel, Options options);

 private:
  static auto columns(const Vector& x) { return detail::columns<block>(x); }

  static detail::AnyLifting<Cell> usual_lifting();

  template <MovesMesh<dim> P>
  void enlist_given(P& participant, detail::AnyLifting<Cell> lifting) {
    const auto given = [&participant](const stepping::Step& step) -> Nodal<dim> {
      return participant.displacement(step);
    };
    const auto driver = std::make_shared<detail::Driver<Cell>>(detail::Driver<Cell>{
        fmt::format("participant {}", added_.size() + 1), participant.guides(), std::move(lifting), given});
    start_motion(driver, nullptr);
    drivers_.push_back(driver);
  }

  template <Participant<dim> P>
  void enrol(P& participant) {
    inner_terms_ = inner_terms_ || (Contributes<P, dim> && !requires { requires P::on_boundary; });
    added_.push_back(detail::erased_part<dim>(participant));
  }

  [[nodiscard]] std::vector<detail::Part<dim>> participants();
  void take_alone(const stepping::Step& step);
  void accept(const stepping::Step& step, Vector x, Enrichment enrichment, bool coupled);
  [[nodiscard]] Nodal<dim> forces(const detail::Inputs<dim>& inputs, const Vector& x) const;
  void forget_step();
  void track_subscales();
  int picard(const stepping::Step& steady);
  [[nodiscard]] detail::Integrand<dim> integrand(const detail::Inputs<dim>& inputs) const;
  [[nodiscard]] Vector nodal_values(const Field<Vec<dim>, dim>& field, double time) const;
  void resume(const Field<Vec<dim>, dim>& velocity, double size);
  void prescribe(Field<Vec<dim>, dim> displacement, const OnTags* tags, detail::AnyLifting<Cell> lifting);
  void start_motion(const std::shared_ptr<detail::Driver<Cell>>& driver, const detail::Driver<Cell>* replaced);
  void adopt(detail::Mover<Cell> mover);
  void dismiss_drivers();
  void require_changeable() const;
  [[nodiscard]] detail::Moment moment(const stepping::Step& step) const;
  [[nodiscard]] Vector levelled(Vector x) const;
  void restart(const Vector& x);

  AnyViscosity viscosity_;
  std::shared_ptr<const detail::Kernel<Cell>> kernel_;
  bool tracked_ = kernel_->tracked();
  Options options_;
  std::unique_ptr<detail::Domain<Cell>> domain_;
  detail::Equations<Cell> equations_{*domain_, options_.cluster};
  detail::Boundary<Cell> boundary_{*domain_};
  std::optional<detail::Enclosure<Cell>> enclosure_;
  std::optional<Valves<Cell>> valves_;
  std::vector<detail::Part<dim>> added_;
  bool inner_terms_ = false;  // whether any of those acts inside the fluid
  detail::Extras<dim> extras_;
  mutable std::weak_ptr<const std::string> keeper_;  // the method that needs the mesh as it is
  detail::Mover<Cell> mover_{*domain_};
  std::shared_ptr<detail::Driver<Cell>> motion_;   // the MeshMotion
  typename detail::Mover<Cell>::Drivers drivers_;  // of the participants that were added
  Field<Vec<dim>, dim> force_;
  linalg::Solver<block> solver_ = linalg::detail::default_solver<block>(options_.cluster);
  stepping::Clock clock_;
  stepping::History<Vector> history_{Vector::Zero(equations_.space().size())};
  Vector whole_;  // the state with a structure's jumps in its pressure; empty if there are none
  Immersed<dim> immersed_;
  detail::InputsLog<dim> inputs_;
  Enrichment enrichment_;              // of the last step
  std::shared_ptr<Vector> subscales_;  // of the state, if it was solved for and the stabilisation tracks them
  detail::Magnitudes<dim> magnitudes_;
  detail::DivergenceCheck<Cell> divergence_;
  double assembly_seconds_ = 0;
  double motion_seconds_ = 0;
};

/// What schemes, methods and measures take for a flow: a NavierStokes, or a class that is derived from one.
template <class F>
concept Flow = CellType<typename F::Cell> && std::derived_from<F, AnyFlow<typename F::Cell>>;

}  // namespace coapt::fluid

#ifndef COAPT_COMPILED
#include "coapt/fluid/flow.ipp"
#include "coapt/fluid/flow_motion.ipp"
#include "coapt/fluid/flow_step.ipp"
#endif
