// The bodies of what flow.hpp declares, but for its steps and the motion of its mesh.
#pragma once

#include <algorithm>
#include <set>

#include "coapt/fluid/flow.hpp"

namespace coapt::fluid {

template <CellType C>
AnyFlow<C>::AnyFlow(AnyFlow&& other) noexcept = default;

template <CellType C>
auto AnyFlow<C>::operator=(AnyFlow&& other) noexcept -> AnyFlow& = default;

template <CellType C>
AnyFlow<C>::~AnyFlow() = default;

template <CellType C>
void AnyFlow<C>::set(const std::vector<mesh::Facet>& facets, PressureJump /*jump*/) {
  require_changeable();
  require(!equations_.widened(),
          "the flow's matrix was widened for nodes that a pressure jump would split; set it first");
  history_ = detail::gathered(history_, domain_->slit(facets), block);
  whole_.resize(0);
  forget_step();
  enclosure_.reset();
  widen({});
}

template <CellType C>
void AnyFlow<C>::set(Network network, std::optional<Backflow> backflow) {
  boundary_.set(Circuit(std::move(network), time()), backflow);
  enclosure_.reset();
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
  Archiver lifting = has_mesh_motion() ? coapt::detail::state_if_any(mover_) : Archiver{};
  archive("motion", lifting);
  for (int k = 0; detail::Part<dim> & part : added_) {
    archive(fmt::format("participant {}", ++k), part.state);
  }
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
auto AnyFlow<C>::solved_inputs() const -> const detail::Inputs<dim>& {
  require(inputs_.solved() != nullptr && !domain_->pending(),
          "the flow has forces only after a step or a steady solve");
  return *inputs_.solved();
}

template <CellType C>
detail::CellSystem<C> AnyFlow<C>::cell_system(int cell) const {
  return kernel_->cell_system(mesh(), integrand(inputs()), cell);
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
  require(!has_mesh_motion(), "a flow with a MeshMotion cannot be given a past");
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
