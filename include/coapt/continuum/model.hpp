// Thick solids and fluids on one curved mesh, solved as one system. Either may be alone.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "coapt/continuum/conditions/conditions.hpp"
#include "coapt/continuum/conditions/holds.hpp"
#include "coapt/continuum/measures/force.hpp"
#include "coapt/continuum/step/stepper.hpp"
#include "coapt/fem/mixed/pairs.hpp"

namespace coapt::continuum {

/// One of those that `Model::set` lists.
template <class C, int Dim>
concept Condition = requires(const C& condition) { detail::erased<Dim>(condition); };

/// Starts at rest and undeformed. A side that is given no condition is free of traction, and where a fluid meets a
/// solid they move together.
template <int Dim>
class Model {
 public:
  static constexpr int dim = Dim;

  template <CellType Cell, class Motion, class Pressure>
    requires std::same_as<typename Motion::Cell, Cell>
  Model(const mesh::Curved<Cell>& mesh, fem::MixedPair<Motion, Pressure> pair, std::vector<Medium<Dim>> media,
        Options<Dim> options = {})
      : problem_(detail::pose(mesh.cells(), fem::detail::Rules<Dim>(Cell{}), pair.continuous, std::move(media),
                              std::move(options))),
        state_{.displacement = Nodal<Dim>::Zero(Dim, problem_.mesh().node_count()),
               .pressure = Vector::Zero(problem_.space.pressure_count())},
        cost_{.sizes = {{"cells", problem_.mesh().cell_count()}, {"unknowns", problem_.space.layout()->size()}},
              .counts = {{"newton_iterations", 0}, {"linear_iterations", 0}, {"retried_steps", 0}}} {}

  /// On a tag: fluid::Velocity, FlowRate, NoSlip, Symmetry, Pressure, TotalPressure or Traction, and on an open one
  /// Perpendicular or Backflow too; solid::Clamped, Fixed, Symmetry, Displacement, Force, Pressure or Contact. Each
  /// acts on the sides of its own kind of medium. On a region: either BodyForce.
  template <Condition<Dim>... Conditions>
  void set(const std::string& name, const Conditions&... conditions) {
    detail::impose<Dim>(problem_, name, {detail::erased<Dim>(conditions)...});
    workspace_.reset();
    state_.consistent = false;
  }

  /// The outlets of a flow, whose pressure is a total one for what enters unless they are given a Backflow.
  void set(const std::string& tag, const fluid::Windkessel& law, fluid::Backflow backflow = {}) {
    law.check();
    open({tag}, backflow);
    state_.outlets.add(tag, law);
  }

  void set(const std::string& tag, const fluid::Resistance& law, fluid::Backflow backflow = {}) {
    set(tag, fluid::Windkessel{.proximal_resistance = law.value, .distal_pressure = law.distal_pressure}, backflow);
  }

  void set(const fluid::Network& network, fluid::Backflow backflow = {}) {
    fluid::detail::Outlets next = state_.outlets;
    next.add(fluid::Circuit(network, time()));
    open(network.tags(), backflow);
    state_.outlets = std::move(next);
  }

  /// Of a fluid that is alone: moves every node, from now on.
  template <FieldOf<Vec<Dim>, Dim> Given>
  void set(const fluid::MeshMotion<Given>& motion) {
    require(!problem_.has(false), "the mesh follows the solid, so its motion cannot be given");
    const auto field = as_field<Vec<Dim>, Dim>(motion.value);
    const Nodal<Dim> displacement = detail::given_displacement(problem_, field, time());
    const auto [volume, cell] = problem_.space.least_volume(displacement);
    require(volume > 0, "the motion of the mesh starts with cell {} inverted", cell);
    problem_.mesh_motion = field;
    state_.displacement = displacement;
    state_.consistent = false;
  }

  /// The next step first makes it meet the conditions and keep the volume, and counts what that does as work.
  template <FieldOf<Vec<Dim>, Dim> Given>
  void start_from(Given given) {
    const auto field = as_field<Vec<Dim>, Dim>(std::move(given));
    Nodal<Dim> velocity = problem_.mesh().points + state_.displacement;
    for (int node = 0; node < velocity.cols(); ++node) {
      velocity.col(node) = field(velocity.col(node), time());
    }
    require(velocity.allFinite(), "the velocity that is given is not finite");
    state_.velocity = velocity;
    state_.consistent = false;
    state_.means = stepping::History<Nodal<Dim>>(state_.velocity);
  }

  /// Takes one step. One that inverts a cell or does not converge is taken in halves, and so on. If this throws, the
  /// model is as it was.
  template <stepping::OneStepIntegrator Integrator>
  void advance(const Integrator& integrator) {
    using stepping::one_step;
    state_ = detail::advance(problem_, workspace_, state_, one_step(integrator), cost_);
  }

  /// Sets the clock, as after a state of rest has been found that a motion is to start from.
  void set_time(double time) {
    state_.clock.restart(time);
    state_.consistent = false;
  }

  [[nodiscard]] double time() const { return state_.clock.now(); }
  [[nodiscard]] const fem::detail::MixedSpace<Dim>& space() const { return problem_.space; }
  /// The nodes where they were at first. The fields below have a column for each.
  [[nodiscard]] const Nodal<Dim>& points() const { return problem_.mesh().points; }
  /// Of the solid, and of the fluid's mesh.
  [[nodiscard]] const Nodal<Dim>& displacement() const { return state_.displacement; }
  [[nodiscard]] const Nodal<Dim>& velocity() const { return state_.velocity; }
  /// That of the law of a Resistance, a Windkessel or a Network.
  [[nodiscard]] double outlet_pressure(const std::string& tag) const { return state_.outlets.pressure(tag); }
  [[nodiscard]] const fluid::Circuit& circuit() const { return state_.outlets.circuit(); }
  [[nodiscard]] const Ledger& ledger() const { return state_.ledger; }
  [[nodiscard]] const Statistics& statistics() const { return cost_; }

  [[nodiscard]] bool has_fluid() const { return problem_.has(true); }
  [[nodiscard]] bool has_solid() const { return problem_.has(false); }

  /// For the measures.
  [[nodiscard]] const detail::Problem<Dim>& problem() const { return problem_; }
  [[nodiscard]] const detail::State<Dim>& state() const { return state_; }

  void archive(Archive& archive) {
    archive("state", state_);
    archive("statistics", cost_);
  }

  Model(const Model&) = delete;
  Model(Model&&) noexcept = default;
  Model& operator=(const Model&) = delete;
  Model& operator=(Model&&) noexcept = default;
  ~Model() = default;

 private:
  void open(const std::vector<std::string>& tags, fluid::Backflow backflow) {
    detail::Problem<Dim> next = problem_;
    for (const std::string& tag : tags) {
      detail::impose<Dim>(next, tag, {backflow, detail::erased<Dim>(fluid::Pressure{0.0, fluid::Opening::developed})});
    }
    problem_ = std::move(next);
    workspace_.reset();
    state_.consistent = false;
  }

  detail::Problem<Dim> problem_;
  detail::State<Dim> state_;
  Statistics cost_;
  std::shared_ptr<detail::Workspace<Dim>> workspace_;  // whose deleter is compiled where it is made
};

template <CellType Cell, class Pair>
Model(const mesh::Curved<Cell>&, Pair, std::vector<Medium<Cell::dim>>, Options<Cell::dim> = {}) -> Model<Cell::dim>;

}  // namespace coapt::continuum
