// The bodies of what structures.hpp declares.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/coupling/confiner.hpp"
#include "coapt/coupling/structures.hpp"
#include "coapt/interface/wall/tether.hpp"
#include "coapt/interface/wall/walled.hpp"
#include "coapt/time/bdf.hpp"

namespace coapt::coupling::detail {

inline constexpr const char* one_method =
    "only the sealed method takes structures one by one; for another, put them all into a solid::Group and add that";

template <CellType Cell>
void Structures<Cell>::immerse(const solid::AnyStructure<dim>& structure, interfaces::AnyBound method) {
  require(immersed_.empty(), "{}", one_method);
  join(structure, /*immersed=*/true);
  immersed_.push_back(structure);
  method_ = std::move(method);
  regroup();
}

template <CellType Cell>
void Structures<Cell>::immerse(const solid::AnyStructure<dim>& structure, Binder binder) {
  require(immersed_.empty() || binder_, "{}", one_method);
  join(structure, /*immersed=*/true);
  immersed_.push_back(structure);
  binder_ = std::move(binder);
  regroup();
}

template <CellType Cell>
void Structures<Cell>::line(const solid::AnyStructure<dim>& wall, const fluid::OnTags& tags,
                            fluid::detail::AnyLifting<Cell> lifting) {
  join(wall, /*immersed=*/false);
  walls_.push_back(std::make_shared<interfaces::detail::Tether<Cell>>(*flow_, wall, tags, std::move(lifting)));
  regroup();
}

template <CellType Cell>
void Structures<Cell>::keep_apart(const contact::Barrier& barrier) {
  require(!barrier_, "the system has a contact already, and that is among all its structures");
  barrier_ = barrier;
  if (!empty()) {
    regroup();
  }
}

template <CellType Cell>
void Structures<Cell>::confine(const contact::Confinement& confinement) {
  require(!confinement_, "the system has been given its contact with the fluid's walls already");
  confinement.check();
  confinement_ = confinement;
  if (!empty()) {
    regroup();
  }
}

template <CellType Cell>
auto Structures<Cell>::whole() const -> const solid::AnyStructure<dim>& {
  return whole_ ? *whole_ : throw InputError("the system has no structure");
}

template <CellType Cell>
interfaces::Link Structures<Cell>::link(const stepping::Step& step) {
  interfaces::Link link =
      method_ ? method_->link(step) : interfaces::detail::empty_link(static_cast<int>(flow_->state().size()));
  const solid::Motion& motion = whole().motion();
  if (confiner_) {
    confiner_->follow(motion.displacement().last());
  }
  if (walls_.empty()) {
    return link;
  }
  interfaces::WallTie tie;
  const int surface = sheet_ ? sheet_->block() * sheet_->node_count() : 0;
  for (int first = surface; const auto& wall : walls_) {
    wall->append(step, whole(), first, tie);
    first += wall->wall().block() * wall->wall().node_count();
    link.warning = link.warning.empty() ? wall->transfer().warning() : link.warning;
  }
  if (confiner_) {
    confiner_->follow(motion.displacement().last(), tie, motion.forecast(step));
  }
  interfaces::detail::add_wall<dim>(link, std::move(tie), motion.forecast(step), surface);
  return link;
}

template <CellType Cell>
interfaces::Link Structures<Cell>::link(const interfaces::Link& before, const Vector& forecast) const {
  interfaces::Link link = before.again(forecast.head(immersed()->mass().size()));
  if (!walls_.empty()) {
    interfaces::detail::add_wall<dim>(link, before.wall, before.placement,
                                      immersed()->block() * immersed()->node_count());
  }
  return link;
}

template <CellType Cell>
void Structures<Cell>::abandon() const {
  if (method_) {
    method_->abandon();
  }
}

template <CellType Cell>
void Structures<Cell>::accept(const stepping::Step& step, const Vector& loads) {
  if (part_) {
    part_->gather();
  }
  if (method_) {
    method_->accept(step);
  }
  if (confiner_) {
    confiner_->settle(whole().motion().displacement().last());
  }
  for (int first = 0; const auto& wall : walls_) {
    wall->accept(loads.segment(first, wall->size()));
    first += wall->size();
  }
}

template <CellType Cell>
void Structures<Cell>::archive(Archive& archive) {
  archive("structure", whole());
  if (part_) {
    archive("immersed", *part_);
  }
  if (method_) {
    archive("method", *method_);
  }
  if (confiner_ && archive.loading()) {
    confiner_->follow(whole().motion().displacement().last());
  }
  if (confiner_) {
    archive.optional("confinement", *confiner_);
  }
  for (int k = 0; const auto& wall : walls_) {
    archive(fmt::format("wall {}", ++k), *wall);
  }
}

/// If the flow has run on its own, a structure joins it at that time.
template <CellType Cell>
void Structures<Cell>::join(const solid::AnyStructure<dim>& structure, bool immersed) const {
  structure.submerge({.density = flow_->viscosity().density, .within = immersed});
  if (structure.motion().clock().now() == 0) {
    structure.motion().set_time(flow_->time());
  }
}

template <CellType Cell>
void Structures<Cell>::regroup() {
  std::vector<solid::AnyStructure<dim>> members = immersed_;
  std::ranges::for_each(walls_, [&](const auto& wall) { members.push_back(wall->wall()); });
  const bool alone =
      members.size() == 1 && !barrier_ && std::ranges::all_of(members[0].attachments(), &solid::Attachment<dim>::tied);
  all_ = alone ? nullptr : std::make_shared<Group>(members, ground());
  whole_ = alone ? members[0] : solid::AnyStructure<dim>(*all_);
  // A method asks its structure how near its parts may come, so those that are immersed have the contact too.
  const bool grouped = binder_ && (immersed_.size() > 1 || barrier_);
  part_ = grouped && !walls_.empty() ? std::make_shared<Group>(immersed_) : nullptr;
  for (Group* const group : {all_.get(), part_.get()}) {
    if (group != nullptr && barrier_) {
      contact::Barrier barrier = *barrier_;
      barrier.gap = barrier.gap.value_or(all_->section().least_thickness());
      group->add(barrier);
    }
  }
  if (!immersed_.empty()) {
    sheet_ = grouped ? solid::AnyStructure<dim>(part_ ? *part_ : *all_) : immersed_[0];
    const contact::Confinement confinement = confinement_.value_or(contact::Confinement{});
    confiner_ =
        confinement.enabled ? std::make_shared<Confiner<Cell>>(*flow_, *sheet_, confinement, !barrier_) : nullptr;
    whole_->extend(confiner_);
    if (binder_) {
      method_ = binder_(*sheet_);
    } else if (!walls_.empty()) {  // a step of next to no length shows what kind of method it is
      const interfaces::Link link = method_->link(stepping::Bdf1(1e-12).step(0, flow_->time()));
      method_->abandon();
      interfaces::detail::require_fit_for_walls(link);
    }
  }
}

/// The flow's boundary, but for the compliant walls, which would not feel what was attached to it.
template <CellType Cell>
auto Structures<Cell>::ground() const -> solid::detail::Host<dim> {
  const Mesh<Cell>& mesh = flow_->mesh();
  std::vector<typename Mesh<Cell>::FacetNodes> facets;
  const auto tied = [&](int node) { return std::ranges::binary_search(flow_->mover().tied(), node); };
  for (const auto facet : flow_->reference_mesh().boundary()) {
    if (const auto nodes = flow_->reference_mesh().nodes(facet); !std::ranges::all_of(nodes, tied)) {
      facets.push_back(nodes);
    }
  }
  return {.name = &mesh,
          .faces = mesh::detail::simplices(facets),
          .rest = Eigen::Map<const Nodal<dim>>(mesh.points()[0].data(), dim, mesh.node_count()),
          .position = [&mesh](int node) { return mesh.points()[node]; }};
}

}  // namespace coapt::coupling::detail
