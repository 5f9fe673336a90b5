// A flow within a wall that moves, as a solver that takes the wall's displacement and gives the loads on it.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "coapt/interface/wall/lining.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
class AddedMass;

}  // namespace coapt::fluid::detail

namespace coapt::coupling {

namespace detail {

/// A Lumen of any flow on these cells.
template <CellType Cell>
class AnyLumen {
 public:
  static constexpr int dim = Cell::dim;

  AnyLumen(fluid::AnyFlow<Cell>& flow, const fluid::OnTags& tags, fluid::detail::AnyLifting<Cell> lifting);
  AnyLumen(const AnyLumen&) = delete;
  AnyLumen(AnyLumen&& other) noexcept;
  AnyLumen& operator=(const AnyLumen&) = delete;
  AnyLumen& operator=(AnyLumen&& other) noexcept;
  ~AnyLumen();

  /// Where the wall's nodes are at rest.
  [[nodiscard]] const std::vector<Vec<dim>>& points() const { return lining_.points; }
  [[nodiscard]] double time() const { return flow_->time(); }

  /// The loads are what the equations of the wall's nodes leave unbalanced, (9), so they do the work that the fluid
  /// loses.
  Nodal<dim> respond(const stepping::Step& step, const Nodal<dim>& displacement);

  /// By the added mass alone, on the mesh at rest, whose Poisson problem is factorised once.
  [[nodiscard]] Nodal<dim> derivative(const Nodal<dim>& change);

  /// Whether the last answer contradicts a valve or a diode, so that the step must be solved again.
  [[nodiscard]] bool review() { return flow_->reconsider(x_); }

  void accept() { flow_->accept(step_, std::exchange(x_, {})); }

  void revert();

  [[nodiscard]] Statistics statistics() const { return flow_->statistics() += statistics_; }

  void archive(Archive& archive);

 private:
  static constexpr int block = dim + 1;

  void require_open() const;
  Nodal<dim> shape(const Nodal<dim>& displacement, bool again);
  void keep_rows(const linalg::System<block>& system);
  [[nodiscard]] Nodal<dim> unbalanced();

  fluid::AnyFlow<Cell>* flow_;
  interfaces::detail::Lining<Cell> lining_;
  std::unique_ptr<fluid::detail::AddedMass<Cell>> added_mass_;
  Statistics statistics_;

  // Of the step that is being solved.
  stepping::Step step_;
  Nodal<dim> first_;  // displacement of the mesh
  Vector x_;          // empty before the first solve
  Vector load_;
  std::vector<Eigen::Matrix<double, dim, block>> rows_;
};

}  // namespace detail

/// A FluidSolver: the operators D, F and R of Gerbeau, Vidrascu and Frey (2003, section 4.3). It refers to the flow.
template <fluid::Flow F>
class Lumen : public detail::AnyLumen<typename F::Cell> {
 public:
  using Cell = typename F::Cell;

  /// The driven tags become walls without slip. Give the flow its other conditions beforehand.
  Lumen(F& flow, const fluid::OnTags& tags)
      : Lumen::AnyLumen(flow, tags, fluid::detail::wall_lifting<Cell>()), flow_(&flow) {}

  template <fluid::Lifting<Cell> L>
  Lumen(F& flow, const fluid::OnTags& tags, const L& lifting)
      : Lumen::AnyLumen(flow, tags, fluid::detail::any_lifting<Cell>(lifting)), flow_(&flow) {}

  [[nodiscard]] const F& flow() const { return *flow_; }

 private:
  const F* flow_;
};

}  // namespace coapt::coupling

#ifndef COAPT_COMPILED
#include "coapt/coupling/walls/lumen.ipp"
#endif
