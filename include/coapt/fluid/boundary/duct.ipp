// The bodies of what duct.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/assembly/inputs.hpp"
#include "coapt/fluid/boundary/duct.hpp"
#include "coapt/fluid/boundary/sections.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
void Duct<Cell>::integrate(const Domain<Cell>& domain, const std::vector<bool>& held, const Moment& at, const Vector& z,
                           const Nodal<dim>& w, Contribution<dim>& sum) {
  enters_ = false;
  nodes_.clear();
  const Inlet<dim> inlet(sections(domain, {&facets_, 1}), [&](int node) { return held[node]; });
  if (!inlet.passable()) {
    return;
  }
  nodes_ = inlet.nodes();
  directions_ = inlet.directions();
  if (departures_.last().size() == 0) {
    departures_ = stepping::History<Vector>(Vector::Zero(std::ssize(nodes_)));
  }
  const auto speeds =
      inlet.speeds(Profile::womersley, at, inlet.along(*at.memory) - departures_.combine(at.step.memory));
  const auto moving = [&](int node) { return w.size() > 0 ? Vec<dim>(w.col(node)) : Vec<dim>::Zero(); };
  double swept = 0;
  for (int k = 0; const int node : nodes_) {
    areas_[node] = (held[node] ? 0 : 1) * inlet.areas().col(k++);
    force_[node] = load_[node] = Vec<dim>::Zero();
    swept += areas_[node].dot(moving(node));
  }
  driven_ = speeds.driven;
  coasting_ = speeds.coasting - swept * driven_;
  const Vector expected = speeds.coasting + dot(areas_, z) * driven_;
  for (const auto facet : facets_) {
    const auto nodes = domain.reference().nodes(facet);
    auto places = nodes;
    std::ranges::for_each(places, [&](int& node) { node = std::ranges::lower_bound(nodes_, node) - nodes_.begin(); });
    fem::for_each_point(domain.mesh(), facet, [&](const fem::FacetPoint<Cell>& point) {
      const double drag = -share_ * at.density / 2 * point.of(columns<block>(z)).template head<dim>().dot(point.area);
      const Vec<Cell::Facet::nodes> values(point.values.data());
      if (drag <= 0 || values.dot(expected(places)) <= 0) {
        return;
      }
      enters_ = true;
      for (int b = 0; b < point.size; ++b) {
        const Vec<dim> direction = directions_.col(places[b]);
        for (int a = 0; a < point.size; ++a) {
          load_[nodes[a]] += drag * values[a] * values[b] * (moving(nodes[b]) + coasting_[places[b]] * direction);
          force_[nodes[a]] -= drag * values[a] * values[b] * driven_[places[b]] * direction;
        }
      }
    });
  }
  if (!enters_) {
    return;
  }
  const int flux = sum.add_unknown();
  sum.add(flux, flux, -1);
  for (const int node : nodes_) {
    for (int i = 0; i < dim; ++i) {
      sum.add_load(sum.velocity(node, i), load_[node][i]);
      sum.add(sum.velocity(node, i), flux, force_[node][i]);
      sum.add(flux, sum.velocity(node, i), areas_[node][i]);
    }
  }
}

template <CellType Cell>
double Duct<Cell>::power(const Vector& x) const {
  return enters_ ? dot(load_, x) - dot(areas_, x) * dot(force_, x) : 0;
}

template <CellType Cell>
void Duct<Cell>::accept(const Vector& x) {
  if (nodes_.empty()) {
    return;
  }
  Vector departure = -coasting_ - dot(areas_, x) * driven_;
  for (int k = 0; k < departure.size(); ++k) {
    departure[k] += directions_.col(k).dot(x.segment<dim>(block * nodes_[k]));
  }
  departures_.push(std::move(departure));
}

template <CellType Cell>
double Duct<Cell>::dot(const Vectors& vectors, const Vector& x) {
  double sum = 0;
  for (const auto& [node, vector] : vectors) {
    sum += vector.dot(x.segment<dim>(block * node));
  }
  return sum;
}

}  // namespace coapt::fluid::detail
