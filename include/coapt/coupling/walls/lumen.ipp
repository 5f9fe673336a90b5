// The bodies of what lumen.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/coupling/walls/lumen.hpp"
#include "coapt/fluid/step/added_mass.hpp"
#include "coapt/fluid/step/posed.hpp"

namespace coapt::coupling::detail {

template <CellType Cell>
AnyLumen<Cell>::AnyLumen(fluid::AnyFlow<Cell>& flow, const fluid::OnTags& tags, fluid::detail::AnyLifting<Cell> lifting)
    : flow_(&flow), lining_(flow, tags, std::move(lifting)) {
  lining_.enlist(flow);
  require_open();
}

template <CellType Cell>
AnyLumen<Cell>::AnyLumen(AnyLumen&& other) noexcept = default;

template <CellType Cell>
auto AnyLumen<Cell>::operator=(AnyLumen&& other) noexcept -> AnyLumen& = default;

template <CellType Cell>
AnyLumen<Cell>::~AnyLumen() = default;

template <CellType Cell>
auto AnyLumen<Cell>::respond(const stepping::Step& step, const Nodal<dim>& displacement) -> Nodal<dim> {
  require(std::abs(step.time - step.size - time()) <= 1e-9 * step.size,
          "the flow is at t = {:g}, but the step begins at {:g}; advance it only through its coupling", time(),
          step.time - step.size);
  require_open();
  const bool again = x_.size() > 0 && step.time == step_.time && step.rate == step_.rate;
  if (step.rate != step_.rate && !flow_->boundary().outlets().empty()) {
    added_mass_.reset();
  }
  step_ = step;
  flow_->move(step, shape(displacement, again));
  keep_rows(flow_->assemble(step));
  Vector guess = flow_->constrain(step);
  if (again) {
    flow_->constraints().impose(guess = x_);
  }
  fluid::detail::Posed<dim> posed(*flow_, std::move(guess));
  const double tolerance = flow_->options().tolerance;
  if (again) {  // however small a correction of the wall is, the fluid must answer it
    posed.solve(std::clamp(posed.residual() / 100, posed.tolerated(1e-4 * tolerance), posed.tolerated(tolerance)));
  } else {
    posed.converge(tolerance);
  }
  x_ = posed.x();
  return unbalanced();
}

template <CellType Cell>
auto AnyLumen<Cell>::derivative(const Nodal<dim>& change) -> Nodal<dim> {
  const Stopwatch watch(statistics_.seconds["added_mass"]);
  if (!added_mass_) {
    added_mass_ = std::make_unique<fluid::detail::AddedMass<Cell>>(
        flow_->reference_mesh(), lining_.facets, lining_.nodes(), step_.rate * flow_->boundary().admittances(),
        flow_->viscosity().density);
  }
  return added_mass_->loads(step_.rate * step_.rate * change);
}

template <CellType Cell>
void AnyLumen<Cell>::revert() {
  x_.resize(0);
  flow_->revert();
}

template <CellType Cell>
void AnyLumen<Cell>::archive(Archive& archive) {
  archive("flow", *flow_);
  archive("lifting", flow_->mover());
  archive("statistics", statistics_);
}

/// This is asked before each step too, as the flow may be given more after the lumen has taken it.
template <CellType Cell>
void AnyLumen<Cell>::require_open() const {
  require(flow_->mover().tied().empty(),
          "a flow cannot have both a Lumen and a wall of a System; add all walls to that");
  require(!flow_->enclosed(),
          "a flow within a compliant wall needs a boundary with a pressure, a traction or a resistance: it is given "
          "the wall's motion, and could not take one that changes its volume; a coupling::System can");
}

/// The inside of the mesh may be anywhere, so it stays where the first guess of a step put it. It follows, by
/// degrees, only if the wall strays from that guess by a share of the cells beside it.
template <CellType Cell>
auto AnyLumen<Cell>::shape(const Nodal<dim>& displacement, bool again) -> Nodal<dim> {
  constexpr double slack = 0.05;
  const std::vector<int>& nodes = lining_.nodes();
  lining_.driver->displacement = displacement;
  if (!again) {
    return first_ = flow_->shape(step_);
  }
  double strain = 0;
  for (int k = 0; k < displacement.cols(); ++k) {
    strain = std::max(strain, (displacement.col(k) - first_.col(nodes[k])).norm() / lining_.heights[k]);
  }
  Nodal<dim> result = first_;
  if (const double share = std::min(1.0, strain / slack - 1); share > 0) {
    result += share * (flow_->shape(step_) - first_);
  }
  result(Eigen::indexing::all, nodes) = displacement;
  return result.leftCols(flow_->reference_mesh().node_count());
}

/// The constraints are about to overwrite them.
template <CellType Cell>
void AnyLumen<Cell>::keep_rows(const linalg::System<block>& system) {
  const linalg::Pattern& pattern = system.matrix.pattern();
  load_ = system.load;
  rows_.clear();
  for (const int node : lining_.nodes()) {
    for (int k = pattern.starts[node]; k < pattern.starts[node + 1]; ++k) {
      rows_.push_back(system.matrix[k].template topRows<dim>());
    }
  }
}

/// Among ranks, each has only its own rows.
template <CellType Cell>
auto AnyLumen<Cell>::unbalanced() -> Nodal<dim> {
  const linalg::BlockMatrix<block>& matrix = flow_->system().matrix;
  const linalg::Pattern& pattern = matrix.pattern();
  auto row = rows_.begin();
  for (const int node : lining_.nodes()) {
    for (int k = pattern.starts[node]; k < pattern.starts[node + 1]; ++k) {
      load_.segment<dim>(block * node) -= *row++ * x_.segment<block>(block * pattern.columns[k]);
    }
  }
  matrix.complete(load_.data());
  load_ += flow_->extras().forces(flow_->extras().completed(x_));
  return fluid::detail::columns<block>(load_)(Eigen::seqN(0, dim), lining_.nodes());
}

}  // namespace coapt::coupling::detail
