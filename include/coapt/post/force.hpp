// The force of a fluid on a part of its boundary, or on a surface inside it.
#pragma once

#include <cmath>
#include <set>
#include <string_view>
#include <vector>

#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/flow.hpp"

namespace coapt::post {
namespace detail {

/// 2 mu e(u) in the middle of a cell.
template <fluid::Flow Flow, int Dim = Flow::dim>
Mat<Dim> viscous_stress(const Flow& flow, int cell) {
  using Cell = typename Flow::Cell;
  const auto map = flow.mesh().map(cell);
  const auto slopes = Cell::gradients(map.middle);
  Mat<Dim> gradient = Mat<Dim>::Zero();
  for (int a = 0; a < Cell::nodes; ++a) {
    gradient += flow.velocity().col(flow.mesh().cells()[cell][a]) * Vec<Dim>(slopes[a].data()).transpose();
  }
  gradient *= map.jacobian(map.middle).inverse();
  const Mat<Dim> twice_strain = gradient + gradient.transpose();
  return flow.viscosity()(twice_strain.norm() / std::sqrt(2.0)) * twice_strain;
}

}  // namespace detail

/// The force of the fluid on a tag, from both sides if that lies inside. It is summed from the residual of the momentum
/// equations, which converges faster than the stress does. `forces` are the flow's `nodal_forces()`.
template <fluid::Flow Flow, int Dim = Flow::dim>
Vec<Dim> force(const Flow& flow, std::string_view tag, const Nodal<Flow::dim>& forces) {
  const auto& reference = flow.reference_mesh();
  Nodal<1> tagged = Nodal<1>::Zero(flow.mesh().node_count());
  Vec<Dim> sum = Vec<Dim>::Zero();
  for (const int node : reference.nodes(tag)) {
    tagged[node] = 1;
    sum += forces.col(node);
  }
  for (const auto [original, twin] : flow.twins()) {
    tagged[twin] = tagged[original];
  }
  // A node on the rim also bears a share of the facets beyond, which is taken off again by their stress.
  const std::set own(reference.facets(tag).begin(), reference.facets(tag).end());
  for (const auto facet : reference.boundary()) {
    if (!own.contains(facet) &&
        std::ranges::any_of(reference.nodes(facet), [&](int node) { return tagged[node] > 0; })) {
      const Mat<Dim> viscous = detail::viscous_stress(flow, facet.cell);
      fem::for_each_point(flow.mesh(), facet, [&](const auto& point) {
        sum += point.of(tagged)[0] * (viscous * point.area - point.of(flow.pressure())[0] * point.area);
      });
    }
  }
  return sum;
}

template <fluid::Flow Flow>
Vec<Flow::dim> force(const Flow& flow, std::string_view tag) {
  return force(flow, tag, flow.nodal_forces());
}

}  // namespace coapt::post
