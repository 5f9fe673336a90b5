// The bodies of what flow.hpp declares.
#pragma once

#include <algorithm>
#include <functional>
#include <set>

#include "coapt/fluid/assembly/twins.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/fluid/step/convergence.hpp"
#include "coapt/fluid/step/posed.hpp"

namespace coapt::fluid {

template <CellType C>
AnyFlow<C>::AnyFlow(AnyFlow&& other) noexcept = default;

template <CellType C>
auto AnyFlow<C>::operator=(AnyFlow&& other) noexcept -> AnyFlow& = default;

template <CellType C>
AnyFlow<C>::~AnyFlow() = default;

template <CellType C>
void AnyFlow<C>::set(const std::vector<mesh::Facet>& facets, PressureJump /*jump*/) {
  require(!equations_.widened(),
          "the flow's matrix was widened for nodes that a pressure jump would split; set it first");
  history_ = detail::gathered(history_, domain_->slit(facets), block);
  whole_.resize(0);
  forget_step();
  enclosure_.reset();
  widen({});
}

template <CellType C>
void AnyFlow<C>::set(ResistiveValves<dim> options) {
  Valves<Cell> valves(*domain_, boundary_, std::move(options));
  std::vector<mesh::Facet> facets;
  std::ranges::for_each(valves.surfaces(), [&](const auto& lips) { facets.push_back(lips[0]); });
  set(facets, PressureJump{});
  valves_ = std::move(valves);
}

template <CellType C>
int AnyFlow<C>::solve_steady(std::optional<double> at) {
  require(!motion_, "a flow with a MeshMotion has no steady state; solve for one before setting the motion");
  const int solves = picard(at.value_or(time()));
  accept_models(state());
  clock_.restart(at.value_or(time()));
  return solves;
}

template <CellType C>
auto AnyFlow<C>::valves() const -> const Valves<Cell>& {
  return valves_ ? *valves_ : throw InputError("the flow has no resistive valves");
}

template <CellType C>
auto AnyFlow<C>::nodal_forces() const -> Nodal<dim> {
  return forces(solved_inputs(), state()) + jump_forces();
}

template <CellType C>
auto AnyFlow<C>::emptied(const std::vector<std::string>& ports) const -> AnyFlow {
  Options alone = options_;
  alone.cluster = nullptr;
  Mesh<Cell> duct = reference_mesh();
  std::vector<mesh::Facet> inner;
  for (const auto [one, other] : mesh::interior_facets<Cell>(duct.cells())) {
    inner.insert(inner.end(), boundary_.holds(one) || boundary_.holds(other) ? 1 : 0, one);
  }
  std::set<mesh::Facet> walls(duct.boundary().begin(), duct.boundary().end());
  walls.insert(inner.begin(), inner.end());
  const std::vector<std::string> planes = boundary_.planes();
  for (const auto* tags : {&ports, &planes}) {
    for (const std::string& tag : *tags) {
      std::ranges::for_each(duct.facets(tag), [&](mesh::Facet facet) { walls.erase(facet); });
    }
  }
  const std::string rest = "the walls of the bare duct";
  if (!walls.empty()) {
    duct.tag(rest, std::vector(walls.begin(), walls.end()));
  }
  AnyFlow flow(std::move(duct), viscosity_, kernel_, alone);
  flow.tracked_ = inputs().reinforcement.tracked && tracked_;
  if (!inner.empty()) {
    flow.set(inner, PressureJump{});
  }
  if (!walls.empty()) {
    flow.set(rest, NoSlip{});
  }
  std::ranges::for_each(planes, [&](const std::string& tag) { flow.set(tag, Symmetry{}); });
  return flow;
}

template <CellType C>
Statistics AnyFlow<C>::statistics() const {
  Statistics result = solver_.statistics();
  result.sizes = {{"fluid_cells", mesh().cell_count()}, {"fluid_unknowns", equations_.space().size()}};
  result.seconds["assembly"] = assembly_seconds_;
  if (domain_->moving()) {
    result.seconds["mesh_motion"] = motion_seconds_;
  }
  return result;
}

template <CellType C>
void AnyFlow<C>::archive(Archive& archive) {
  archive("domain", *domain_);
  archive("clock", clock_);
  archive("unknowns", history_);
  boundary_.archive(archive);
  archive("motion", motion_);
  archive("solver", solver_);
  inputs_.archive(archive);
  archive.optional("enrichment", enrichment_);
  archive.optional("magnitudes", magnitudes_);
  archive.optional("divergence", divergence_);
  if (archive.loading()) {
    whole_.resize(0);
    track_subscales();
  }
  if (valves_) {
    archive("valves", *valves_);
  }
  archive("assembly_seconds", assembly_seconds_);
  archive("motion_seconds", motion_seconds_);
}

template <CellType C>
void AnyFlow<C>::append_border(int first, linalg::Triplets& entries) const {
  for (const auto* term : boundary_.flux_terms()) {
    term->append(constraints(), first++, entries);
  }
}

template <CellType C>
linalg::Report AnyFlow<C>::solve(const linalg::Operator<block>& op, const Vector& b, Vector& x, double target) {
  const linalg::Report report = detail::solve_to_round_off(*this, op, b, x, target);
  if (valves_ && enclosure_) {
    if (const auto cavities = valves_->sealed(boundary_, inputs().step.time, enclosure_->pinned()); !cavities.empty()) {
      detail::balance(cavities, op, b, x);
    }
  }
  return report;
}

template <CellType C>
auto AnyFlow<C>::solved_inputs() const -> const detail::Inputs<dim>& {
  require(inputs_.solved() != nullptr && !domain_->pending(),
          "the flow has forces only after a step or a steady solve");
  return *inputs_.solved();
}

template <CellType C>
void AnyFlow<C>::follow_walls(const stepping::Step& step) {
  if (motion_) {
    const Stopwatch watch(motion_seconds_);
    domain_->move(step.time, motion_(step.time));
  }
}

template <CellType C>
bool AnyFlow<C>::reconsider(const Vector& x) {
  return valves_ && valves_->reconsider(boundary_, inputs_.latest(), x);
}

template <CellType C>
void AnyFlow<C>::revert() {
  domain_->revert();
  if (valves_) {
    valves_->revert();
  }
}

template <CellType C>
detail::CellSystem<C> AnyFlow<C>::cell_system(int cell) const {
  return kernel_->cell_system(mesh(), integrand(inputs()), cell);
}

template <CellType C>
void AnyFlow<C>::prepare(const stepping::Step& step, const Reinforcement& reinforcement) {
  detail::Inputs<dim>& inputs = inputs_.next();
  inputs.read(step, history_, domain_->moving() ? domain_->velocity(step) : Nodal<dim>());
  inputs.force = force_ ? nodal_values(force_, step.time) : Vector();
  inputs.reinforcement = reinforcement;
  inputs.reinforcement.tracked &= tracked_ && !has_added_forms();
  inputs.subscales = inputs.reinforcement.tracked ? subscales_ : nullptr;
}

template <CellType C>
auto AnyFlow<C>::assemble(const stepping::Step& step, const Reinforcement& reinforcement) -> linalg::System<block>& {
  const Stopwatch watch(assembly_seconds_);
  prepare(step, reinforcement);
  const detail::Inputs<dim>& inputs = inputs_.latest();
  equations_.integrate(*kernel_, integrand(inputs), options_.kernel);
  magnitudes_.weigh(system().matrix, viscosity_, mesh().bounds().diagonal().norm());
  boundary_.integrate(moment(step), inputs.convecting(), inputs.mesh_velocity, system());
  if (valves_ && valves_->integrate(boundary_, inputs, viscosity_.density, system())) {
    solver_.forget();
  }
  detail::fold(twins(), system());
  return system();
}

template <CellType C>
Vector AnyFlow<C>::constrain(const stepping::Step& step) {
  const Stopwatch watch(assembly_seconds_);
  const detail::Inputs<dim>& inputs = inputs_.latest();
  boundary_.constrain(moment(step), inputs.mesh_velocity, equations_.constraints());
  constraints().apply(system());
  system().matrix.complete(system().load.data());
  Vector guess = inputs.extrapolated;
  constraints().impose(guess);
  if (!enclosure_) {
    boundary_.require_passable();
    enclosure_.emplace(*domain_, boundary_);
  }
  enclosure_->check_balance(boundary_, step, guess, inputs.mesh_velocity);
  enclosure_->pin(system(), guess);
  return guess;
}

template <CellType C>
void AnyFlow<C>::add_jumps(const Nodal<1>& jumps, const Nodal<1>& regions) {
  whole_ = state();
  auto sum = whole_.reshaped(block, mesh().node_count()).row(dim);
  sum += jumps;
  if (enclosed()) {
    sum.array() -= fem::mean(mesh(), Nodal<1>(sum));
  }
  if (valves_) {
    valves_->read_pressures(time(), whole_, regions);
  }
}

template <CellType C>
auto AnyFlow<C>::jump_forces() const -> Nodal<dim> {
  Nodal<dim> result = Nodal<dim>::Zero(dim, mesh().node_count());
  if (whole_.size() == 0) {
    return result;
  }
  const Nodal<1> jumps = pressure() - columns(state()).row(dim);
  for (const auto facet : reference_mesh().boundary()) {
    fem::for_each_point(mesh(), facet, [&](const fem::FacetPoint<Cell>& point) {
      for (int a = 0; a < point.size; ++a) {
        result.col(domain_->original(point.nodes[a])) += point.values[a] * point.of(jumps)[0] * point.area;
      }
    });
  }
  return result;
}

template <CellType C>
AnyFlow<C>::AnyFlow(Mesh<Cell> mesh, AnyViscosity viscosity, std::shared_ptr<const detail::Kernel<Cell>> kernel,
                    Options options)
    : viscosity_(std::move(viscosity)),
      kernel_(std::move(kernel)),
      options_(options),
      domain_(std::make_unique<detail::Domain<Cell>>(std::move(mesh))) {
  require_positive("the fluid's tolerance", options.tolerance);
}

template <CellType C>
void AnyFlow<C>::take(const stepping::Step& step) {
  try {
    follow_walls(step);
    accept(step, solve(step), {}, /*coupled=*/false);
  } catch (...) {
    revert();
    throw;
  }
}

/// The solution of a step, with the valves as it finds them.
template <CellType C>
Vector AnyFlow<C>::solve(const stepping::Step& step) {
  for (;;) {
    detail::Posed<dim> posed(*this, step);
    posed.converge(options_.tolerance);
    if (!reconsider(posed.x())) {
      return posed.x();
    }
  }
}

/// A form of the user's may be a source of mass or of energy, so a flow that has one is not checked.
template <CellType C>
void AnyFlow<C>::accept(const stepping::Step& step, Vector x, Enrichment enrichment, bool coupled) {
  x = levelled(std::move(x));
  const detail::Candidate<Cell> candidate{.domain = domain_.get(),
                                          .boundary = &boundary_,
                                          .inputs = &inputs(),
                                          .magnitudes = &magnitudes_,
                                          .density = viscosity_.density,
                                          .x = &x,
                                          .before = &state(),
                                          .forces = [&] { return forces(inputs(), x); },
                                          .coupled = coupled};
  const auto checked =
      has_added_forms() ? divergence_ : divergence_.after(candidate, enclosure_ && enclosure_->pinned().empty());
  accept_models(x);
  divergence_ = checked;
  magnitudes_.accept(x);
  history_.push(std::move(x));
  whole_.resize(0);
  domain_->commit(step.time);
  clock_.tick(step);
  inputs_.accept();
  enrichment_ = std::move(enrichment);
  track_subscales();
}

template <CellType C>
void AnyFlow<C>::forget_step() {
  inputs_.forget();
  enrichment_ = {};
  subscales_.reset();
}

/// They follow from the state and what it was solved from, so a checkpoint need not hold them.
template <CellType C>
void AnyFlow<C>::track_subscales() {
  const Stopwatch watch(assembly_seconds_);
  subscales_.reset();
  if (const auto* solved = inputs_.solved(); solved != nullptr && solved->reinforcement.tracked && tracked_) {
    subscales_ = std::make_shared<Vector>(equations_.subscales(*kernel_, integrand(*solved), state(), options_.kernel));
    kernel_->subscales(mesh(), integrand(*solved), state(), enrichment_, *subscales_);
  }
}

template <CellType C>
auto AnyFlow<C>::forces(const detail::Inputs<dim>& inputs, const Vector& x) const -> Nodal<dim> {
  const Vector residual = equations_.residual(*kernel_, integrand(inputs), x, options_.kernel);
  return columns(residual).template topRows<dim>();
}

/// Makes each iterate the state, and returns the number of solves.
template <CellType C>
int AnyFlow<C>::picard(double time) {
  const auto keep = [&](const Vector& x) {
    restart(levelled(x));
    inputs_.accept();
  };
  for (int solves = 0;; ++solves) {
    detail::Posed<dim> posed(*this, stepping::Step{.time = time});
    const double residual = posed.residual();
    if (residual <= posed.tolerated(options_.tolerance)) {
      keep(posed.x());
      track_subscales();
      return solves;
    }
    if (solves >= options_.steady_iteration_limit) {
      throw SolveError(fmt::format("no steady flow after {} iterations (its error is {:.3g} of its size); step in time",
                                   solves, residual / posed.tolerated(1)));
    }
    // The first residual holds the level of the pressure, and a share of that would be a large velocity.
    if (const double target = residual / 100; target < posed.tolerated(1e-3)) {
      posed.solve(std::max(target, posed.tolerated(0) / 2));
    } else {
      posed.converge(1e-3);
    }
    keep(posed.x());
  }
}

template <CellType C>
auto AnyFlow<C>::integrand(const detail::Inputs<dim>& inputs) const -> detail::Integrand<dim> {
  return {&inputs, &viscosity_, &domain_->sizes()};
}

template <CellType C>
Vector AnyFlow<C>::nodal_values(const Field<Vec<dim>, dim>& field, double time) const {
  return detail::nodal_values(equations_.space(), field, time);
}

/// Gives the flow a past of this velocity, at steps of this size.
template <CellType C>
void AnyFlow<C>::resume(const Field<Vec<dim>, dim>& velocity, double size) {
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

template <CellType C>
void AnyFlow<C>::prescribe(Field<Vec<dim>, dim> displacement) {
  follow(detail::prescribed(*domain_, std::move(displacement)), {});
}

template <CellType C>
void AnyFlow<C>::accept_models(const Vector& x) {
  if (valves_) {
    valves_->accept(boundary_, inputs_.latest(), x);
  }
  boundary_.accept(x);
}

template <CellType C>
detail::Moment AnyFlow<C>::moment(const stepping::Step& step) const {
  return {step, &inputs_.latest().memory, viscosity_.density, std::cref(viscosity_)};
}

template <CellType C>
void AnyFlow<C>::follow(detail::Motion<dim> motion, const std::vector<std::string>& sliding) {
  domain_->move(time(), motion(time()));
  boundary_.slide_along(sliding);
  motion_ = std::move(motion);
  restart(state());
}

template <CellType C>
Vector AnyFlow<C>::levelled(Vector x) const {
  constraints().impose(x);
  detail::equate<block>(twins(), x);
  if (enclosure_) {
    enclosure_->level(x);
  }
  return x;
}

template <CellType C>
void AnyFlow<C>::restart(const Vector& x) {
  history_ = stepping::History<Vector>(x);
  whole_.resize(0);
  boundary_.forget();
  magnitudes_.forget();
  divergence_ = {};
  domain_->restart(time());
  clock_.restart();
  forget_step();
}

}  // namespace coapt::fluid
