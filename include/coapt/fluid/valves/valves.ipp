// The bodies of what valves.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include "coapt/fluid/valves/valves.hpp"

namespace coapt::fluid {

template <CellType Cell>
Valves<Cell>::Valves(const detail::Domain<Cell>& domain, const detail::Boundary<Cell>& boundary,
                     ResistiveValves<dim> options)
    : domain_(&domain),
      options_((options.check(), std::move(options))),
      chambers_(domain.reference(), options_, [&](mesh::Facet facet) { return boundary.holds(facet); }),
      states_of_chambers_(chambers_.count()) {
  for (std::size_t k = 0; const auto& valve : options_.valves) {
    surfaces_.emplace_back(domain, chambers_.valves()[k++], valve);
    states_.push_back({.open = valve.schedule ? valve.schedule(domain.time()) : valve.starts_open,
                       .switched = valve.starts_open ? std::optional(domain.time()) : std::nullopt});
  }
  for (std::size_t k = 0; k < surfaces_.size() && options_.correction != Correction::none; ++k) {
    require(side(k, cavity_index()) < 0 || !surfaces_[k].leaks(),
            "the valve '{}' leaks, so the cavity is never sealed and its pressure cannot be corrected",
            options_.valves[k].name);
  }
}

template <CellType Cell>
const ValveState& Valves<Cell>::operator[](std::string_view name) const {
  const auto found = std::ranges::find(options_.valves, name, &ResistiveValve<dim>::name);
  require(found != options_.valves.end(), "the flow has no valve named '{}'", name);
  return states_[found - options_.valves.begin()];
}

template <CellType Cell>
std::vector<detail::Lips> Valves<Cell>::acting() const {
  std::vector<detail::Lips> all;
  for (std::size_t k = 0; const detail::ValveLayout& valve : chambers_.valves()) {
    std::ranges::copy(states_[k++].open ? valve.open : valve.closed, std::back_inserter(all));
  }
  return all;
}

template <CellType Cell>
bool Valves<Cell>::integrate(const detail::Boundary<Cell>& boundary, const detail::Inputs<dim>& inputs, double density,
                             linalg::System<block>& system) {
  const double time = inputs.step.time;
  const std::vector<bool> held = boundary.held_nodes();
  std::vector<int> open;
  for (std::size_t k = 0; k < surfaces_.size(); ++k) {
    require(inputs.step.size > 0 || options_.valves[k].schedule,
            "a steady flow cannot switch the valve '{}'; give it a schedule, or step in time", options_.valves[k].name);
    open.push_back(is_open(k, time) ? 1 : 0);
    surfaces_[k].resist(open.back() == 1, held, inputs.mesh_velocity, density, states_[k].pressure_drop, system);
  }
  if (options_.correction != Correction::none) {
    require(!is_vented(cavity_index(), boundary),
            "the chamber behind the valve '{}' has an open boundary or a wall that gives way, so it is no cavity whose "
            "pressure could be "
            "corrected; list first the valve that leads into the cavity",
            options_.valves[0].name);
    correct(time, inputs.mesh_velocity, system);
  }
  return std::exchange(integrated_, open) != open;
}

template <CellType Cell>
bool Valves<Cell>::reconsider(const detail::Boundary<Cell>& boundary, const detail::Inputs<dim>& inputs,
                              const Vector& x) {
  const double time = inputs.step.time;
  std::vector<std::size_t> wrong;
  for (std::size_t k = 0; k < surfaces_.size(); ++k) {
    const ResistiveValve<dim>& valve = options_.valves[k];
    const double rest = time - states_[k].switched.value_or(-HUGE_VAL);
    if (!valve.schedule && rest > valve.refractory - 1e-6 * inputs.step.size) {
      ValveState trial;
      surfaces_[k].measure(detail::columns<block>(x), inputs.mesh_velocity, trial);
      if (is_open(k, time) ? trial.flow < 0
                           : !revised_.contains(k) && (trial.pressure_drop > 0 || is_overtaken(k, boundary, time, x))) {
        wrong.push_back(k);
      }
    }
  }
  std::ranges::for_each(wrong, [&](std::size_t k) { revised_.insert_or_assign(k, !is_open(k, time)); });
  return !wrong.empty();
}

template <CellType Cell>
void Valves<Cell>::accept(const detail::Boundary<Cell>& boundary, const detail::Inputs<dim>& inputs, const Vector& x) {
  states_of_chambers_ = survey(boundary, inputs, x);
  for (std::size_t k = 0; k < surfaces_.size(); ++k) {
    ValveState& state = states_[k];
    if (is_open(k, inputs.step.time) != state.open) {
      state.open = !state.open;
      state.switched = inputs.step.time;
      ++(state.open ? state.openings : state.closings);
    }
    surfaces_[k].measure(detail::columns<block>(x), inputs.mesh_velocity, state);
  }
  revised_.clear();
}

template <CellType Cell>
auto Valves<Cell>::sealed(const detail::Boundary<Cell>& boundary, double time, const std::vector<int>& pinned) const
    -> std::vector<detail::Cavity<dim>> {
  const auto tight = [&](std::size_t k) { return !is_open(k, time) && !surfaces_[k].leaks(); };
  mesh::detail::Groups groups(chambers_.count());
  for (std::size_t k = 0; k < surfaces_.size(); ++k) {
    groups.merge(surfaces_[k].chambers()[0], surfaces_[k].chambers()[tight(k) ? 0 : 1]);
  }
  std::set<int> vented;
  for (const auto facet : boundary.vents()) {
    vented.insert(groups.find(chambers_.of(facet.cell)));
  }
  std::vector<int> homes(domain_->mesh().node_count());
  for (int cell = 0; const auto& nodes : domain_->mesh().cells()) {
    const int group = groups.find(chambers_.of(cell++));
    std::ranges::for_each(nodes, [&](int node) { homes[node] = group; });
  }
  std::ranges::for_each(pinned, [&](int node) { vented.insert(homes[node]); });
  const std::vector<bool> held = boundary.held_nodes();
  std::vector<detail::Cavity<dim>> cavities(chambers_.count());
  for (int node = 0; node < std::ssize(homes); ++node) {
    cavities[homes[node]].nodes.push_back(node);
  }
  for (const auto& surface : surfaces_) {
    const std::array sides{groups.find(surface.chambers()[0]), groups.find(surface.chambers()[1])};
    for (const int side : {0, 1}) {
      if (sides[0] != sides[1] && !vented.contains(sides[side])) {
        surface.add_areas(side, held, cavities[sides[side]].valves);
      }
    }
  }
  std::erase_if(cavities, [](const auto& cavity) { return cavity.valves.empty(); });
  return cavities;
}

template <CellType Cell>
void Valves<Cell>::read_pressures(double time, const Vector& x, const Nodal<1>& regions) {
  const std::vector<double> pressures = mean_pressures(x, regions);
  std::vector<double> changes;
  std::ranges::transform(pressures, states_of_chambers_, std::back_inserter(changes), std::minus{}, {},
                         &ChamberState::pressure);
  for (int chamber = 0; ChamberState & state : states_of_chambers_) {
    state.estimate += state.sealed ? drawn_to(chamber, time, changes) : changes[chamber];
    state.pressure = pressures[chamber++];
  }
}

template <CellType Cell>
void Valves<Cell>::archive(Archive& archive) {
  archive.expect("number of valves", static_cast<int>(states_.size()));
  archive("valves", states_);
  archive("chambers", states_of_chambers_);
  archive("integrated", integrated_);
}

template <CellType Cell>
bool Valves<Cell>::is_open(std::size_t k, double time) const {
  const auto& schedule = options_.valves[k].schedule;
  return schedule ? schedule(time) : (revised_.contains(k) ? revised_.at(k) : states_[k].open);
}

/// Of a valve that a chamber lies on, or -1.
template <CellType Cell>
int Valves<Cell>::side(std::size_t k, int chamber) const {
  const auto [before, behind] = surfaces_[k].chambers();
  return chamber == before ? 0 : (chamber == behind ? 1 : -1);
}

template <CellType Cell>
bool Valves<Cell>::is_vented(int chamber, const detail::Boundary<Cell>& boundary) const {
  return std::ranges::any_of(boundary.vents(), [&](mesh::Facet facet) { return chambers_.of(facet.cell) == chamber; });
}

/// K of (3.3): the sum of the conductances of a chamber's valves. It is zero unless they are all shut and tight.
template <CellType Cell>
double Valves<Cell>::conductance(int chamber, double time) const {
  double sum = 0;
  for (std::size_t k = 0; k < surfaces_.size(); ++k) {
    if (side(k, chamber) >= 0) {
      if (is_open(k, time) || surfaces_[k].leaks()) {
        return 0;
      }
      sum += surfaces_[k].conductance();
    }
  }
  return sum;
}

/// The flux of the mesh's velocity out of a chamber.
template <CellType Cell>
double Valves<Cell>::growth(int chamber, const Nodal<dim>& w) const {
  return fem::flux(domain_->mesh(), chambers_.walls(chamber), w);
}

template <CellType Cell>
void Valves<Cell>::correct(double time, const Nodal<dim>& w, linalg::System<block>& system) const {
  const double total = conductance(cavity_index(), time);
  if (total == 0) {
    return;
  }
  double pressure = options_.target(time);
  require(std::isfinite(pressure), "the cavity's target pressure is not finite at t = {:g}", time);
  pressure += options_.correction == Correction::full ? growth(cavity_index(), w) / total : 0;
  for (std::size_t k = 0; k < surfaces_.size(); ++k) {
    if (const int inner = side(k, cavity_index()); inner >= 0) {
      surfaces_[k].replace_pressure(1 - inner, pressure, system);
    }
  }
}

/// Whether the target of a corrected cavity has passed the pressure at the open boundary beyond a valve. The pressure
/// next to the valve would not tell: the wall drives fluid through it, whose inertia holds it shut.
template <CellType Cell>
bool Valves<Cell>::is_overtaken(std::size_t k, const detail::Boundary<Cell>& boundary, double time,
                                const Vector& x) const {
  const int inner = side(k, cavity_index());
  if (options_.correction == Correction::none || inner < 0 || conductance(cavity_index(), time) == 0) {
    return false;
  }
  double excess = 0;
  const double target = options_.target(time);
  for (const auto facet : boundary.open_facets()) {
    if (chambers_.of(facet.cell) == surfaces_[k].chambers()[1 - inner]) {
      fem::for_each_point(domain_->mesh(), facet, [&](const auto& point) {
        excess += (target - point.of(detail::columns<block>(x))[dim]) * point.area.norm();
      });
    }
  }
  return inner == 0 ? excess > 0 : excess < 0;
}

template <CellType Cell>
std::vector<double> Valves<Cell>::mean_pressures(const Vector& x, const Nodal<1>& regions) const {
  std::map<int, int> beside;
  for (const auto& surface : surfaces_) {
    beside.insert({{surface.chambers()[0], surface.node_beside(0)}, {surface.chambers()[1], surface.node_beside(1)}});
  }
  std::vector<double> sums(chambers_.count());
  std::vector<double> weights(chambers_.count());
  for (int cell = 0; const auto& nodes : domain_->mesh().cells()) {
    const double size = domain_->sizes()[cell];
    const double weight = size * size * (dim == 2 ? 1 : size);
    const int chamber = chambers_.of(cell++);
    const auto first = beside.find(chamber);
    for (const int node : nodes) {
      if (regions.size() == 0 || first == beside.end() || regions[node] == regions[first->second]) {
        sums[chamber] += weight * x[block * node + dim];
        weights[chamber] += weight;
      }
    }
  }
  std::ranges::transform(sums, weights, sums.begin(), std::divides{});
  return sums;
}

/// The mean of the pressures around a sealed chamber, by the conductances of its valves.
template <CellType Cell>
double Valves<Cell>::drawn_to(int chamber, double time, const std::vector<double>& pressures) const {
  double sum = 0;
  for (std::size_t k = 0; k < surfaces_.size(); ++k) {
    if (const int inner = side(k, chamber); inner >= 0) {
      sum += surfaces_[k].conductance() * pressures[surfaces_[k].chambers()[1 - inner]];
    }
  }
  return sum / conductance(chamber, time);
}

template <CellType Cell>
std::vector<ChamberState> Valves<Cell>::survey(const detail::Boundary<Cell>& boundary,
                                               const detail::Inputs<dim>& inputs, const Vector& x) const {
  const std::vector<double> pressures = mean_pressures(x);
  std::vector<ChamberState> result;
  for (int chamber = 0; chamber < chambers_.count(); ++chamber) {
    const double total = conductance(chamber, inputs.step.time);
    ChamberState& state =
        result.emplace_back(ChamberState{.volume = fem::enclosed_volume(domain_->mesh(), chambers_.walls(chamber)),
                                         .pressure = pressures[chamber],
                                         .sealed = total > 0 && !is_vented(chamber, boundary),
                                         .estimate = pressures[chamber]});
    if (!state.sealed) {
      continue;
    }
    const double rate = growth(chamber, inputs.mesh_velocity);
    state.estimate = drawn_to(chamber, inputs.step.time, pressures) - rate / total;
    state.gained = states_of_chambers_[chamber].gained + rate * inputs.step.size;
    require(std::abs(state.gained) <= options_.volume_tolerance * state.volume,
            "the cavity at {} is sealed by its shut valves, yet by t = {:g} its walls have changed its volume by "
            "{:.3g} %, where {:.3g} % is tolerated; let a valve open, or let the walls rest",
            to_text(domain_->mesh().map(chambers_.walls(chamber)[0].cell).centre()), inputs.step.time,
            100 * state.gained / state.volume, 100 * options_.volume_tolerance);
  }
  return result;
}

}  // namespace coapt::fluid
