// The structures of a system as one, and how that meets the fluid in each step.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "coapt/contact/barrier.hpp"
#include "coapt/contact/confinement.hpp"
#include "coapt/coupling/algorithms/algorithm.hpp"
#include "coapt/interface/any.hpp"
#include "coapt/solid/group.hpp"

namespace coapt::interfaces::detail {

template <CellType Cell>
class Tether;

}  // namespace coapt::interfaces::detail

namespace coapt::coupling::detail {

template <CellType Cell>
class Confiner;

/// The nodes of those that are immersed come first, and then the walls'. Copies refer to the same structures, so one
/// that throws as it is added to can be dropped.
template <CellType Cell>
class Structures {
 public:
  static constexpr int dim = Cell::dim;
  using Binder = std::function<interfaces::AnyBound(const solid::StructureView<dim>&)>;

  explicit Structures(fluid::AnyFlow<Cell>& flow) : flow_(&flow) {}

  /// With a method that is bound to it alone, or with one that is bound afresh to all that are immersed.
  void immerse(const solid::AnyStructure<dim>& structure, interfaces::AnyBound method);
  void immerse(const solid::AnyStructure<dim>& structure, Binder binder);
  void line(const solid::AnyStructure<dim>& wall, const fluid::OnTags& tags, fluid::detail::AnyLifting<Cell> lifting);
  void keep_apart(const contact::Barrier& barrier);
  void confine(const contact::Confinement& confinement);

  [[nodiscard]] bool empty() const { return !whole_; }
  [[nodiscard]] const solid::AnyStructure<dim>& whole() const;
  /// All that is immersed; null if nothing is.
  [[nodiscard]] const solid::AnyStructure<dim>* immersed() const { return sheet_ ? &*sheet_ : nullptr; }

  [[nodiscard]] interfaces::Link link(const stepping::Step& step);
  /// The same for a better forecast, if `link.again` is set.
  [[nodiscard]] interfaces::Link link(const interfaces::Link& before, const Vector& forecast) const;

  /// As the method's.
  [[nodiscard]] Vector nodal(const Vector& x) const { return method_ ? method_->nodal(x) : x; }
  [[nodiscard]] Nodal<1> pressure(const Vector& jumps) const { return method_ ? method_->pressure(jumps) : Nodal<1>(); }
  void abandon() const;

  /// Once the whole has taken the step, with the forces on the fluid's nodes at the walls.
  void accept(const stepping::Step& step, const Vector& loads);

  void archive(Archive& archive);

 private:
  using Group = solid::Group<dim>;

  void join(const solid::AnyStructure<dim>& structure, bool immersed) const;
  void regroup();
  [[nodiscard]] solid::detail::Host<dim> ground() const;

  fluid::AnyFlow<Cell>* flow_;
  std::vector<solid::AnyStructure<dim>> immersed_;
  std::vector<std::shared_ptr<interfaces::detail::Tether<Cell>>> walls_;
  std::optional<contact::Barrier> barrier_;
  std::optional<contact::Confinement> confinement_;  // if it was given
  std::shared_ptr<Confiner<Cell>> confiner_;
  Binder binder_;
  std::optional<interfaces::AnyBound> method_;
  std::shared_ptr<Group> all_;   // if one structure will not do
  std::shared_ptr<Group> part_;  // of those that are immersed, if they are neither one nor all
  std::optional<solid::AnyStructure<dim>> whole_;
  std::optional<solid::AnyStructure<dim>> sheet_;
};

}  // namespace coapt::coupling::detail

#ifndef COAPT_COMPILED
#include "coapt/coupling/structures.ipp"
#endif
