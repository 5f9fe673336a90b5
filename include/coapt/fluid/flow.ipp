// The bodies of what flow.hpp declares.
#pragma once

#include <algorithm>
#include <functional>

#include "coapt/fluid/assembly/twins.hpp"
#include "coapt/fluid/flow.hpp"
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
  inputs_.forget();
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
  const Vector residual = equations_.residual(*kernel_, integrand(solved_inputs()), state(), options_.kernel);
  return columns(residual).template topRows<dim>();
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

template <CellType C>
void AnyFlow<C>::append_outlets(int first, linalg::Triplets& entries) const {
  outlets().append_border(constraints(), first, entries);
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
detail::TriangleSystem AnyFlow<C>::cell_system(int cell) const
  requires std::same_as<C, Triangle>
{
  detail::TriangleSystem sum;
  kernel_->add_cell(mesh(), integrand(inputs()), cell, sum);
  return sum;
}

template <CellType C>
auto AnyFlow<C>::assemble(const stepping::Step& step, const Reinforcement& reinforcement) -> linalg::System<block>& {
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
    enclosure_.emplace(*domain_, boundary_);
  }
  enclosure_->check_balance(boundary_, step, guess, inputs.mesh_velocity);
  enclosure_->pin(system(), guess);
  return guess;
}

template <CellType C>
void AnyFlow<C>::accept(const stepping::Step& step, Vector x) {
  x = levelled(std::move(x));
  accept_models(x);
  history_.push(std::move(x));
  domain_->commit(step.time);
  clock_.tick(step);
  inputs_.accept();
}

template <CellType C>
AnyFlow<C>::AnyFlow(Mesh<Cell> mesh, AnyViscosity viscosity, std::unique_ptr<const detail::Kernel<Cell>> kernel,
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
    accept(step, solve(step));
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
    posed.solve(options_.tolerance * posed.load());
    if (!reconsider(posed.x())) {
      return posed.x();
    }
  }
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
  boundary_.outlets().accept(x);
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
  domain_->restart(time());
  clock_.restart();
  inputs_.forget();
}

}  // namespace coapt::fluid
