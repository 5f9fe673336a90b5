// The bodies of what lumen.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/core/lists.hpp"
#include "coapt/coupling/walls/lumen.hpp"
#include "coapt/fluid/step/added_mass.hpp"
#include "coapt/fluid/step/posed.hpp"

namespace coapt::coupling::detail {

template <CellType Cell>
AnyLumen<Cell>::AnyLumen(fluid::AnyFlow<Cell>& flow, const fluid::OnTags& tags, const fluid::LiftFor<dim>& lift)
    : flow_(&flow) {
  take(tags);
  lift_ = lift(nodes_);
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
  require_combinable();
  const bool again = x_.size() > 0 && step.time == step_.time && step.rate == step_.rate;
  if (step.rate != step_.rate && flow_->outlets().size() > 0) {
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
    added_mass_ = std::make_unique<fluid::detail::AddedMass<Cell>>(flow_->reference_mesh(), facets_, nodes_,
                                                                   step_.rate * flow_->boundary().admittances(),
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
  archive("lifting", lift_);
  archive("statistics", statistics_);
}

/// This is asked before each step too, as the flow may be given more after the lumen has taken it.
template <CellType Cell>
void AnyLumen<Cell>::require_combinable() const {
  require(!flow_->has_mesh_motion(), "a flow within a compliant wall cannot also have its mesh's motion given");
  require(flow_->twins().empty(), "a flow within a compliant wall cannot have valves or other surfaces inside");
  require(!flow_->enclosed(),
          "a flow within a compliant wall needs a boundary with a pressure, a traction or a resistance: it is given "
          "the wall's motion, and could not take one that changes its volume");
}

template <CellType Cell>
void AnyLumen<Cell>::take(const fluid::OnTags& tags) {
  const Mesh<Cell>& mesh = flow_->reference_mesh();
  require(!tags.driven.empty(), "a lumen needs the tag of its wall");
  for (const auto& tag : tags.driven) {
    require(std::ranges::count(tags.sliding, tag) == 0, "the tag '{}' cannot be both driven and sliding", tag);
    for (const auto facet : mesh.facets(tag)) {
      require(std::ranges::binary_search(mesh.boundary(), facet),
              "'{}' lies inside the fluid, but a compliant wall must bound it; immerse that structure instead", tag);
    }
    flow_->set(tag, fluid::NoSlip{});
    std::ranges::copy(mesh.facets(tag), std::back_inserter(facets_));
    std::ranges::copy(mesh.nodes(tag), std::back_inserter(nodes_));
  }
  require_combinable();
  coapt::detail::sort_unique(nodes_);
  std::vector<double> heights(mesh.node_count(), HUGE_VAL);
  for (const auto facet : facets_) {
    for (const int node : mesh.nodes(facet)) {
      heights[node] = std::min(heights[node], fluid::detail::height(mesh, facet));
    }
  }
  for (const int node : nodes_) {
    points_.push_back(mesh.points()[node]);
    heights_.push_back(heights[node]);
  }
}

/// The inside of the mesh may be anywhere, so it stays where the first guess of a step put it. It follows, by
/// degrees, only if the wall strays from that guess by a share of the cells beside it.
template <CellType Cell>
auto AnyLumen<Cell>::shape(const Nodal<dim>& displacement, bool again) -> Nodal<dim> {
  constexpr double slack = 0.05;
  const Stopwatch watch(statistics_.seconds["mesh_motion"]);
  if (!again) {
    return first_ = lift_(displacement);
  }
  double strain = 0;
  for (int k = 0; k < displacement.cols(); ++k) {
    strain = std::max(strain, (displacement.col(k) - first_.col(nodes_[k])).norm() / heights_[k]);
  }
  Nodal<dim> result = first_;
  if (const double share = std::min(1.0, strain / slack - 1); share > 0) {
    result += share * (lift_(displacement) - first_);
  }
  result(Eigen::indexing::all, nodes_) = displacement;
  return result;
}

/// The constraints are about to overwrite them.
template <CellType Cell>
void AnyLumen<Cell>::keep_rows(const linalg::System<block>& system) {
  const linalg::Pattern& pattern = system.matrix.pattern();
  load_ = system.load;
  rows_.clear();
  for (const int node : nodes_) {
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
  for (const int node : nodes_) {
    for (int k = pattern.starts[node]; k < pattern.starts[node + 1]; ++k) {
      load_.segment<dim>(block * node) -= *row++ * x_.segment<block>(block * pattern.columns[k]);
    }
  }
  matrix.complete(load_.data());
  std::ranges::for_each(flow_->boundary().flux_terms(), [&](const auto* term) { term->add_to(x_, load_); });
  return fluid::detail::columns<block>(load_)(Eigen::seqN(0, dim), nodes_);
}

}  // namespace coapt::coupling::detail
