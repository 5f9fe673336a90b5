// The bodies of what outlets.hpp declares.
#pragma once

#include "coapt/fem/nodal_areas.hpp"
#include "coapt/fluid/boundary/outlets.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
void Outlets<Cell>::add(const std::string& tag, const Windkessel& law) {
  outlets_.insert_or_assign(tag, Outlet{.law = law,
                                        .stored = stepping::History(law.initial_pressure.value_or(law.distal_pressure)),
                                        .term = {.resistance = law.proximal_resistance}});
}

template <CellType Cell>
void Outlets<Cell>::integrate(const Domain<Cell>& domain, const stepping::Step& step, Vector& load) {
  for (auto& [tag, outlet] : outlets_) {
    const Windkessel& law = outlet.law;
    const double lag = law.distal_resistance * law.compliance * step.rate;
    outlet.base = (law.distal_pressure + lag * outlet.stored.combine(step.memory)) / (1 + lag);
    outlet.gain = law.distal_resistance / (1 + lag);
    outlet.term = {.resistance = law.proximal_resistance + outlet.gain};
    for (const auto& [node, area] : fem::detail::nodal_areas(domain.mesh(), domain.mesh().facets(tag))) {
      outlet.term.weights.try_emplace(domain.original(node), Vec<dim>::Zero()).first->second += area;
    }
    outlet.term.force = outlet.term.weights;
    for (const auto& [node, weight] : outlet.term.weights) {
      load.segment<dim>(block * node) -= outlet.base * weight;
    }
  }
}

template <CellType Cell>
auto Outlets<Cell>::terms() const -> std::vector<const FluxTerm<dim>*> {
  std::vector<const FluxTerm<dim>*> all;
  for (const auto& [tag, outlet] : outlets_) {
    all.push_back(&outlet.term);
  }
  return all;
}

template <CellType Cell>
double Outlets<Cell>::resistance(const std::string& tag) const {
  return outlets_.contains(tag) ? outlets_.at(tag).term.resistance : 0;
}

template <CellType Cell>
void Outlets<Cell>::accept(const Vector& x) {
  for (auto& [tag, outlet] : outlets_) {
    const double flux = outlet.term.flux(x);
    outlet.stored.push(outlet.base + outlet.gain * flux);
    outlet.pressure = outlet.stored.last() + outlet.law.proximal_resistance * flux;
  }
}

template <CellType Cell>
double Outlets<Cell>::pressure(const std::string& tag) const {
  require(outlets_.contains(tag), "'{}' has no resistance and no Windkessel", tag);
  return outlets_.at(tag).pressure;
}

template <CellType Cell>
void Outlets<Cell>::archive(Archive& archive) {
  archive.expect("number of outlets", size());
  for (auto& [tag, outlet] : outlets_) {
    archive("stored at " + tag, outlet.stored);
    archive("pressure at " + tag, outlet.pressure);
  }
}

}  // namespace coapt::fluid::detail
