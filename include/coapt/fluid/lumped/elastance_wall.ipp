// The bodies of what elastance_wall.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/core/lists.hpp"
#include "coapt/fem/nodal_areas.hpp"
#include "coapt/fluid/lumped/elastance_wall.hpp"

namespace coapt::fluid {

template <CellType Cell>
void ElastanceWall<Cell>::take(AnyFlow<Cell>& flow, const OnTags& tags, const Field<Vec<dim>, dim>& shape) {
  require(static_cast<bool>(law_.value), "a wall's elastance needs a value");
  require_non_negative("the rest volume of a wall's elastance", law_.rest_volume);
  require_positive("the initial volume of a wall's elastance", law_.initial_volume);
  const Mesh<Cell>& mesh = flow.reference_mesh();
  guides_ = detail::guides_of(mesh, tags);
  guides_.yielding = true;
  coapt::detail::sort_unique(guides_.driven);
  shape_.setZero(dim, mesh.node_count());
  shape_(Eigen::indexing::all, guides_.driven) = detail::sampler(mesh, guides_.driven, shape)({});
  cubic_ = detail::volume_cubic(mesh, shape_);
  std::ranges::copy_if(mesh.boundary(), std::back_inserter(facets_),
                       [&](mesh::Facet facet) { return !shape_(Eigen::indexing::all, mesh.nodes(facet)).isZero(0); });
  std::ranges::for_each(tags.driven, [&](const std::string& tag) { flow.set(tag, NoSlip{}); });
}

template <CellType Cell>
auto ElastanceWall<Cell>::displacement(const stepping::Step& step) const -> Nodal<dim> {
  const double change = volume_.combine(step.extrapolation) - law_.initial_volume;
  return cubic_.amplitude(change, step.time) * shape_(Eigen::indexing::all, guides_.driven);
}

/// With the further flux q, the law is p - elastance q / rate = elastance (V_memory + swept / rate - rest_volume).
template <CellType Cell>
void ElastanceWall<Cell>::contribute(const stepping::Step& step, Contribution<dim>& sum) {
  const auto areas = fem::detail::nodal_areas(flow_->mesh(), facets_);
  const Nodal<dim>& w = flow_->inputs().mesh_velocity;
  Nodal<dim> shape = shape_;
  shape.conservativeResize(dim, w.cols());
  for (const auto [original, twin] : flow_->twins()) {
    shape.col(twin) = shape.col(original);
  }
  double flux = 0;
  swept_ = 0;
  for (const auto& [node, area] : areas) {
    flux += area.dot(shape.col(node));
    swept_ += shape.col(node).isZero(0) ? 0 : area.dot(w.col(node));
  }
  unknown_ = sum.add_unknown();
  for (const auto& [node, area] : areas) {
    sum.add(unknown_, sum.pressure(node), area.dot(shape.col(node)) / flux);
  }
  for (int k = 0; k < dim * std::ssize(guides_.driven); ++k) {
    const int node = guides_.driven[k / dim];
    sum.steer(sum.velocity(node, k % dim), unknown_, shape_(k % dim, node) / flux);
  }
  const double stiffness = elastance(step.time);
  sum.add(unknown_, unknown_, -stiffness / step.rate);
  sum.add_load(unknown_, stiffness * (volume_.combine(step.memory) + swept_ / step.rate - law_.rest_volume));
}

template <CellType Cell>
void ElastanceWall<Cell>::accept(const stepping::Step& step, const Vector& x) {
  volume_.push(volume_.combine(step.memory) + (swept_ + x[unknown_]) / step.rate);
}

template <CellType Cell>
double ElastanceWall<Cell>::elastance(double time) const {
  const double value = law_.value(time);
  require(std::isfinite(value) && value > 0, "a wall's elastance must be positive, but is {:g} at t = {:g}", value,
          time);
  return value;
}

}  // namespace coapt::fluid
