// The bodies of what flow.hpp declares for the motion of the mesh.
#pragma once

#include <algorithm>
#include <numeric>

#include "coapt/fluid/flow.hpp"

namespace coapt::fluid {

template <CellType C>
bool AnyFlow<C>::has_mesh_motion() const {
  return std::ranges::any_of(mover_.drivers(), [](const auto& driver) { return static_cast<bool>(driver->given); });
}

template <CellType C>
auto AnyFlow<C>::mesh_velocity() const -> Nodal<dim> {
  if (inputs_.solved() == nullptr || inputs_.solved()->mesh_velocity.size() == 0) {
    return {};
  }
  Nodal<dim> result = inputs_.solved()->mesh_velocity;
  for (const int node : mover_.yielding()) {
    result.col(node) = state().template segment<dim>(block * node);
  }
  return domain_->completed(std::move(result));
}

template <CellType C>
std::shared_ptr<const std::string> AnyFlow<C>::keep_plain(std::string method) const {
  const auto keeper = keeper_.expired() ? std::make_shared<const std::string>(std::move(method)) : keeper_.lock();
  keeper_ = keeper;
  if (!twins().empty() || !mover_.drivers().empty()) {
    require_changeable();
  }
  return keeper;
}

template <CellType C>
void AnyFlow<C>::require_changeable() const {
  if (const auto method = keeper_.lock()) {
    throw InputError(
        fmt::format("{} cannot take a flow whose mesh is slit or has a motion, as with resistive valves or a compliant "
                    "wall; use the sealed or a plain fictitious domain",
                    *method));
  }
}

template <CellType C>
void AnyFlow<C>::enlist(const std::shared_ptr<detail::Driver<Cell>>& driver) {
  require_changeable();
  auto drivers = mover_.drivers();
  drivers.push_back(driver);
  adopt({*domain_, drivers});
}

template <CellType C>
auto AnyFlow<C>::shape(const stepping::Step& step) -> Nodal<dim> {
  const Stopwatch watch(motion_seconds_);
  dismiss_drivers();
  return mover_.shape(step);
}

template <CellType C>
void AnyFlow<C>::follow_walls(const stepping::Step& step) {
  dismiss_drivers();
  if (has_mesh_motion()) {
    move(step, shape(step));
  }
}

template <CellType C>
detail::AnyLifting<C> AnyFlow<C>::usual_lifting() {
  return detail::any_lifting<Cell>(Elastic{}, detail::Preference::for_large_motions);
}

/// Without tags it is of every node.
template <CellType C>
void AnyFlow<C>::prescribe(Field<Vec<dim>, dim> displacement, const OnTags* tags, detail::AnyLifting<Cell> lifting) {
  Guides guides{std::vector<int>(reference_mesh().node_count())};
  std::iota(guides.driven.begin(), guides.driven.end(), 0);
  if (tags != nullptr) {
    guides = detail::guides_of(reference_mesh(), *tags);
  }
  const auto given = detail::sampler(reference_mesh(), guides.driven, std::move(displacement));
  const auto driver = std::make_shared<detail::Driver<Cell>>(
      detail::Driver<Cell>{"the given motion", std::move(guides), std::move(lifting), given});
  start_motion(driver, motion_.get());
  motion_ = driver;
}

/// Puts the mesh at once where the driver has it. If that throws, the flow is as it was.
template <CellType C>
void AnyFlow<C>::start_motion(const std::shared_ptr<detail::Driver<Cell>>& driver,
                              const detail::Driver<Cell>* replaced) {
  require_changeable();
  auto drivers = mover_.drivers();
  std::erase_if(drivers, [&](const auto& other) { return other.get() == replaced; });
  drivers.push_back(driver);
  detail::Mover<Cell> next(*domain_, drivers);
  domain_->move(time(), next.shape({.time = time()}));
  adopt(std::move(next));
  restart(state());
}

template <CellType C>
void AnyFlow<C>::adopt(detail::Mover<Cell> mover) {
  mover_ = std::move(mover);
  boundary_.slide_along(mover_.sliding());
  boundary_.yield_at(mover_.yielding(), mover_.tied());
  enclosure_.reset();
}

/// Those whose owners have gone.
template <CellType C>
void AnyFlow<C>::dismiss_drivers() {
  if (mover_.stale()) {
    adopt({*domain_, mover_.drivers()});
  }
}

}  // namespace coapt::fluid
