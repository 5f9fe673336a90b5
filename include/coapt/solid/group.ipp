// The bodies of what group.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "coapt/solid/group.hpp"

namespace coapt::solid {

template <int Dim>
Group<Dim>::Group(std::vector<AnyStructure<Dim>> members, const detail::Host<Dim>& ground)
    : members_(numbered(std::move(members))), mesh_(joined_mesh()) {
  std::ranges::for_each(members_, [&](const Member& one) { held_.resize(held_.size() + one.unknowns.size()); });
  mass_.resize(std::ssize(held_));
  damping_.resize(mass_.size());
  for (const Member& member : members_) {
    const AnyStructure<Dim>& structure = member.structure;
    mass_(member.unknowns) = structure.mass();
    damping_(member.unknowns) = structure.damping();
    for (int k = 0; const bool held : structure.held()) {
      held_[member.unknowns[k++]] = held;
    }
    for (int node = 0; node < member.nodes.size(); ++node) {
      section_.thicknesses.push_back(structure.thickness(node));
      carried_.push_back(structure.carried(node));
    }
    for (Attachment<Dim> one : structure.attachments()) {
      const int first = member.nodes.begin;
      one.node += first;
      one.host_nodes = {one.host_nodes.begin + first, one.host_nodes.end + first};
      attachments_.push_back(std::move(one));
    }
  }
  const Nodal<Dim> rest = Eigen::Map<const Nodal<Dim>>(mesh_.points()[0].data(), Dim, mesh_.node_count());
  for (const Member& member : members_) {
    ties_.add({&member.structure.motion(), faces_of(member), rest, member.nodes}, attachments_, mesh_.points());
  }
  ties_.add(ground, attachments_, mesh_.points());
  gather();
}

template <int Dim>
std::vector<Stop<Dim>> Group<Dim>::stops() const {
  std::vector<Stop<Dim>> all = potentials_.stops();
  for (const Member& member : members_) {
    for (Stop<Dim> stop : member.structure.stops()) {
      stop.nodes = {member.nodes.begin + stop.nodes.begin,
                    member.nodes.begin + std::min(stop.nodes.end, member.nodes.size())};
      all.push_back(stop);
    }
  }
  return all;
}

template <int Dim>
double Group<Dim>::clearance() const {
  double widest = potentials_.clearance();
  std::ranges::for_each(members_, [&](const Member& one) { widest = std::max(widest, one.structure.clearance()); });
  return widest;
}

template <int Dim>
double Group<Dim>::reach(const Vector& d, const Vector& change) const {
  double least = potentials_.reach(d, change);
  for (const Member& member : members_) {
    least = std::min(least, member.structure.reach(member.of(d), member.of(change)));
  }
  return least;
}

template <int Dim>
double Group<Dim>::energy(const Vector& d, double time) const {
  double sum = ties_.energy(d) + potentials_.energy(d);
  std::ranges::for_each(members_, [&](const Member& one) { sum += one.structure.energy(one.of(d), time); });
  return sum;
}

template <int Dim>
double Group<Dim>::work(const Vector& from, const Vector& to, double time) const {
  double sum = 0;
  std::ranges::for_each(members_,
                        [&](const Member& one) { sum += one.structure.work(one.of(from), one.of(to), time); });
  return sum;
}

template <int Dim>
Vector Group<Dim>::gradient(const Vector& d, double time) const {
  Vector sum(d.size());
  for (const Member& member : members_) {
    sum(member.unknowns) = member.structure.gradient(member.of(d), time);
  }
  ties_.add_gradient(d, sum);
  potentials_.add_gradient(d, sum);
  return sum;
}

template <int Dim>
Tangent Group<Dim>::derivatives(const Vector& d, double time, bool convex) const {
  require_untouched();
  Tangent sum{.gradient = Vector(d.size())};
  for (const Member& member : members_) {
    Tangent own =
        convex ? member.structure.convex_tangent(member.of(d), time) : member.structure.tangent(member.of(d), time);
    sum.gradient(member.unknowns) = own.gradient;
    const bool renumbered = member.unknowns.back() >= std::ssize(member.unknowns);
    for (const auto list : {&Tangent::hessian, &Tangent::skew, &Tangent::concave, &Tangent::ties}) {
      if (renumbered) {
        member.append(own.*list, sum.*list);
      } else {
        sum.*list = std::move(own.*list);
      }
    }
  }
  ties_.add(d, sum);
  potentials_.add(d, sum);
  return sum;
}

template <int Dim>
linalg::Triplets Group<Dim>::viscosity(const Vector& d) const {
  linalg::Triplets all;
  std::ranges::for_each(members_, [&](const Member& one) { one.append(one.structure.viscosity(one.of(d)), all); });
  return all;
}

template <int Dim>
void Group<Dim>::add_contact_forces(const Vector& d, ContactForces& sum) const {
  for (const Member& member : members_) {
    const ContactForces own = member.structure.contact_forces(member.of(d));
    sum.normal.segment(member.nodes.begin, member.nodes.size()) += own.normal;
    const auto first = sum.coapting.begin() + member.nodes.begin;
    std::transform(own.coapting.begin(), own.coapting.end(), first, first, std::logical_or{});
  }
  potentials_.add_contact_forces(d, sum);
}

template <int Dim>
void Group<Dim>::curve(const Vector& d, Vector& change) const {
  for (const Member& member : members_) {
    Vector own = member.of(change);
    member.structure.curve(member.of(d), own);
    change(member.unknowns) = own;
  }
}

template <int Dim>
void Group<Dim>::submerge(const Ambient& fluid) {
  for (const Member& member : members_) {
    member.structure.submerge(fluid);
    mass_(member.unknowns) = member.structure.mass();
  }
}

template <int Dim>
bool Group<Dim>::turn_upright(Vector& d) const {
  bool turned = false;
  for (const Member& member : members_) {
    Vector own = member.of(d);
    turned = member.structure.turn_upright(own) || turned;
    d(member.unknowns) = own;
  }
  return turned;
}

template <int Dim>
void Group<Dim>::hand_out() {
  for (const Member& member : members_) {
    member.structure.motion() = motion_.part(member.unknowns);
  }
  gather();
}

template <int Dim>
void Group<Dim>::settle() {
  hand_out();
  std::ranges::for_each(members_, [](const Member& member) { member.structure.settle(); });
  gather();
  potentials_.settle(motion_.displacement().last());
}

template <int Dim>
void Group<Dim>::gather() {
  std::vector<const Motion*> motions;
  std::vector<std::vector<int>> unknowns;
  for (Member& member : members_) {
    unknowns.push_back(member.unknowns);
    motions.push_back(&member.structure.motion());
    member.seen = motions.back()->displacement().last();
  }
  motion_ = Motion::joined(motions, unknowns);
}

template <int Dim>
void Group<Dim>::archive(Archive& archive) {
  archive.expect("number of structures", members_.size());
  for (int k = 0; Member & member : members_) {
    archive(fmt::format("structure {}", ++k), member.structure);
  }
  archive("potentials", potentials_);
  gather();
}

template <int Dim>
auto Group<Dim>::numbered(std::vector<AnyStructure<Dim>> structures) -> std::vector<Member> {
  require(!structures.empty(), "a group needs a structure");
  const double now = structures[0].motion().clock().now();
  std::vector<Member> all;
  for (AnyStructure<Dim>& structure : structures) {
    const Motion& motion = structure.motion();
    require(structure.block() == block, "a structure that is solved with others needs {} unknowns a node, not {}",
            block, structure.block());
    require(std::ranges::none_of(all, [&](const Member& one) { return &one.structure.motion() == &motion; }),
            "the same structure was given twice");
    require(std::abs(motion.clock().now() - now) <= 1e-12 * std::abs(now),
            "one structure is at t = {:g} and another at t = {:g}; advance them together", now, motion.clock().now());
    const int first = all.empty() ? 0 : all.back().nodes.end;
    const Range nodes{first, first + structure.node_count()};
    all.push_back({std::move(structure), nodes});
  }
  for (int inner = block * all.back().nodes.end; Member & member : all) {
    for (int k = 0; k < member.structure.mass().size(); ++k) {
      member.unknowns.push_back(k < block * member.nodes.size() ? block * member.nodes.begin + k : inner++);
    }
  }
  return all;
}

template <int Dim>
void Group<Dim>::Member::append(const linalg::Triplets& own, linalg::Triplets& all) const {
  for (const auto& entry : own) {
    all.emplace_back(unknowns[entry.row()], unknowns[entry.col()], entry.value());
  }
}

template <int Dim>
auto Group<Dim>::faces_of(const Member& member) -> mesh::Connectivity<Cell> {
  auto faces = member.structure.with_mesh([](const auto& own) { return mesh::detail::simplices(own.cells()); });
  for (auto& face : faces) {
    std::ranges::for_each(face, [&](int& node) { node += member.nodes.begin; });
  }
  return faces;
}

template <int Dim>
auto Group<Dim>::joined_mesh() const -> Mesh<Cell, Dim> {
  std::vector<Vec<Dim>> points;
  mesh::Connectivity<Cell> cells;
  for (const Member& member : members_) {
    points.insert(points.end(), member.structure.points().begin(), member.structure.points().end());
    std::ranges::copy(faces_of(member), std::back_inserter(cells));
  }
  return {std::move(points), std::move(cells)};
}

template <int Dim>
void Group<Dim>::require_untouched() const {
  for (const Member& member : members_) {
    const std::vector<bool>& held = member.structure.held();
    bool same = std::ranges::equal(held, member.unknowns, [&](bool own, int unknown) { return own == held_[unknown]; });
    for (int node = 0; same && node < member.nodes.size(); ++node) {
      same = member.structure.carried(node) == carried_[member.nodes.begin + node];
    }
    require(same, "a structure's supports or chordae changed after it was joined to others; set them first");
    require(member.structure.motion().displacement().last() == member.seen,
            "a structure was moved by itself after it was joined to others; join them again");
  }
}

}  // namespace coapt::solid
