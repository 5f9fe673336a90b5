// The bodies of what barrier.hpp declares.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/contact/barrier.hpp"
#include "coapt/contact/stiffness.hpp"

namespace coapt::contact {

template <int Dim>
Barrier::Bound<Dim>::Bound(const solid::StructureView<Dim>& structure, double gap, const Barrier& options)
    : proximity_(apart(structure), gap),
      stiffnesses_(detail::nodal_stiffnesses(structure)),
      block_(structure.block()),
      friction_(options.friction, gap) {
  require_non_negative("the contact's pressure", options.pressure);
  const Nodal<1> areas = structure.areas(proximity_.skin().rest());
  for (int node = 0; double& stiffness : stiffnesses_) {
    stiffness = std::max(pressing_.softness * stiffness, options.pressure * areas[node++] / gap);
  }
  settle(structure.motion().displacement().last());
}

template <int Dim>
double Barrier::Bound<Dim>::energy(const Vector& d) const {
  const detail::Pressing<dim>& now = pressing(d);
  return now.energy() + friction_.energy(now.x);
}

template <int Dim>
void Barrier::Bound<Dim>::add_gradient(const Vector& d, Vector& sum) const {
  const detail::Pressing<dim>& now = pressing(d);
  now.add_gradient(block_, sum);
  friction_.add_gradient(now.x, block_, sum);
}

template <int Dim>
void Barrier::Bound<Dim>::add(const Vector& d, solid::Tangent& sum) const {
  const detail::Pressing<dim>& now = pressing(d);
  now.add(block_, sum);
  friction_.add(now.x, block_, sum);
}

template <int Dim>
double Barrier::Bound<Dim>::reach(const Vector& d, const Vector& change) const {
  return proximity_.reach(positions(d), translations(change));
}

template <int Dim>
void Barrier::Bound<Dim>::add_contact_forces(const Vector& d, solid::ContactForces& sum) const {
  pressing(d).add_contact_forces(sum);
}

template <int Dim>
void Barrier::Bound<Dim>::settle(const Vector& d) {
  if (friction_.enabled()) {
    friction_.renew(pressing(d));
  }
}

template <int Dim>
void Barrier::Bound<Dim>::archive(Archive& archive) {
  proximity_.archive(archive);
  friction_.archive(archive);
  pressing_ = {};
}

template <int Dim>
auto Barrier::Bound<Dim>::apart(const solid::StructureView<Dim>& structure) -> detail::Skin<dim> {
  detail::Skin<dim> skin = detail::skin_of(structure);
  skin.require_apart(skin.rest());
  skin.require_apart(structure.positions());
  return skin;
}

template <int Dim>
auto Barrier::Bound<Dim>::translations(const Vector& d) const -> Nodal<dim> {
  return Eigen::Map<const Nodal<dim>, 0, Eigen::OuterStride<>>(d.data(), dim, proximity_.skin().node_count(),
                                                               Eigen::OuterStride<>(block_));
}

/// The energy and its derivatives are mostly asked for at the same place. A pair has the stiffness of its vertex, or of
/// its softer edge.
template <int Dim>
auto Barrier::Bound<Dim>::pressing(const Vector& d) const -> const detail::Pressing<dim>& {
  if (Nodal<dim> x = positions(d); pressing_.x.size() == 0 || pressing_.x != x) {
    pressing_.touches = detail::touches(proximity_, x);
    pressing_.x = std::move(x);
    for (detail::Touch<dim>& touch : pressing_.touches) {
      const auto& nodes = touch.pair.nodes;
      const auto edge = [&](int first) { return (stiffnesses_[nodes[first]] + stiffnesses_[nodes[first + 1]]) / 2; };
      touch.stiffness = touch.pair.first == 1 ? stiffnesses_[nodes[0]] : std::min(edge(0), edge(dim - 1));
    }
  }
  return pressing_;
}

}  // namespace coapt::contact
