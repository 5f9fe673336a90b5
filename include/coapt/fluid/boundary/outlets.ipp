// The bodies of what outlets.hpp declares.
#pragma once

#include "coapt/fluid/boundary/outlets.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
void Outlets<Cell>::add(const std::string& tag, const Windkessel& law) {
  outlets_.insert_or_assign(tag, Outlet{law, stepping::History(law.initial_pressure.value_or(law.distal_pressure))});
}

template <CellType Cell>
void Outlets<Cell>::integrate(const Domain<Cell>& domain, const stepping::Step& step, Vector& load) {
  for (auto& [tag, outlet] : outlets_) {
    const Windkessel& law = outlet.law;
    const double lag = law.distal_resistance * law.compliance * step.rate;
    outlet.base = (law.distal_pressure + lag * outlet.stored.combine(step.memory)) / (1 + lag);
    outlet.gain = law.distal_resistance / (1 + lag);
    outlet.weights.clear();
    for (const auto facet : domain.mesh().facets(tag)) {
      fem::for_each_point(domain.mesh(), facet, [&, &weights = outlet.weights](const fem::FacetPoint<Cell>& point) {
        for (int a = 0; a < point.size; ++a) {
          weights.try_emplace(domain.original(point.nodes[a]), Vec<dim>::Zero()).first->second +=
              point.values[a] * point.area;
        }
      });
    }
    for (const auto& [node, weight] : outlet.weights) {
      load.segment<dim>(block * node) -= outlet.base * weight;
    }
  }
}

template <CellType Cell>
void Outlets<Cell>::append_border(const fem::Constraints<block>& constraints, int first,
                                  linalg::Triplets& entries) const {
  for (const auto& [tag, outlet] : outlets_) {
    for (const auto& [node, weight] : outlet.weights) {
      const Vec<dim> free = constraints.free(node).template topLeftCorner<dim, dim>() * weight;
      for (int i = 0; i < dim; ++i) {
        entries.emplace_back(block * node + i, first, free[i]);
        entries.emplace_back(first, block * node + i, weight[i]);
      }
    }
    entries.emplace_back(first, first, -1 / outlet.resistance());
    ++first;
  }
}

template <CellType Cell>
void Outlets<Cell>::add_pressures(const Vector& x, Vector& load) const {
  for (const auto& [tag, outlet] : outlets_) {
    const double pressure = outlet.resistance() * outlet.flux(x);
    for (const auto& [node, weight] : outlet.weights) {
      load.segment<dim>(block * node) -= pressure * weight;
    }
  }
}

template <CellType Cell>
double Outlets<Cell>::resistance(const std::string& tag) const {
  return outlets_.contains(tag) ? outlets_.at(tag).resistance() : 0;
}

template <CellType Cell>
void Outlets<Cell>::accept(const Vector& x) {
  for (auto& [tag, outlet] : outlets_) {
    const double flux = outlet.flux(x);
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

template <CellType Cell>
double Outlets<Cell>::Outlet::flux(const Vector& x) const {
  double sum = 0;
  for (const auto& [node, weight] : weights) {
    sum += weight.dot(x.segment<dim>(block * node));
  }
  return sum;
}

}  // namespace coapt::fluid::detail
