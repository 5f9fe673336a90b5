// Numbers that describe the state of a flow or a structure.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <string_view>
#include <vector>

#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/fluid/step/power.hpp"
#include "coapt/geometry/polygon.hpp"
#include "coapt/mesh/search/locator.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::post {

/// The volume that leaves through a tag in unit time, relative to the tag if that moves.
template <fluid::Flow Flow>
double outflow(const Flow& flow, std::string_view tag) {
  const auto& facets = flow.mesh().facets(tag);
  return fem::flux(flow.mesh(), facets, flow.velocity()) - fem::flux(flow.mesh(), facets, flow.mesh_velocity());
}

/// The mean over a tag of a field with one value a node, such as a pressure.
template <CellType Cell>
double mean_on(const Mesh<Cell>& mesh, std::string_view tag, const Nodal<1>& values) {
  double sum = 0;
  double area = 0;
  for (const auto facet : mesh.facets(tag)) {
    fem::for_each_point(mesh, facet, [&](const auto& point) {
      sum += point.of(values)[0] * point.area.norm();
      area += point.area.norm();
    });
  }
  return sum / area;
}

/// Of the whole fluid, or of the cells that `part` marks.
template <fluid::Flow Flow>
double kinetic_energy(const Flow& flow, const std::vector<bool>& part = {}) {
  return fluid::detail::kinetic_energy(flow.mesh(), flow.viscosity().density, flow.state(), part);
}

/// Kinetic and elastic, less the work of the structure's own loads.
template <solid::Structure S>
double total_energy(const S& structure) {
  const solid::Motion& motion = structure.motion();
  return motion.velocity().last().cwiseAbs2().dot(structure.mass()) / 2 +
         structure.energy(motion.displacement().last(), motion.clock().now());
}

/// The value at x of a field with one column a node.
template <CellType Cell, class Values>
auto value_at(const mesh::Locator<Cell>& locator, const Eigen::MatrixBase<Values>& values, const Vec<Cell::dim>& x) {
  const auto found = locator.find(x);
  require(found.has_value(), "the point {} lies outside the mesh", to_text(x));
  return found->of(locator.mesh(), values);
}

/// The displacement of the point of a curve that was nearest to x before it moved.
template <solid::Structure S>
  requires(S::dim == 2)
Vec<2> displacement_at(const S& structure, const Vec<2>& x) {
  const auto d = solid::translations<S>(structure.motion().displacement().last());
  const auto& points = structure.mesh().points();
  double nearest = std::numeric_limits<double>::infinity();
  Vec<2> result = Vec<2>::Zero();
  for (const auto [a, b] : structure.mesh().cells()) {
    const double fraction = geometry::nearest_fraction(points[a], points[b], x);
    if (const double gap = (points[a] + fraction * (points[b] - points[a]) - x).norm(); gap < nearest) {
      nearest = gap;
      result = (1 - fraction) * d.col(a) + fraction * d.col(b);
    }
  }
  return result;
}

/// The area within a closed curve; negative if it runs clockwise.
template <solid::Structure S>
  requires(S::dim == 2)
double enclosed_area(const S& structure) {
  require(structure.mesh().boundary().empty(), "the structure has free ends, so it encloses no area");
  const Nodal<2> points = solid::positions(structure);
  double twice = 0;
  for (const auto [a, b] : structure.mesh().cells()) {
    twice += geometry::orientation(points.col(0), points.col(a), points.col(b));
  }
  return twice / 2;
}

}  // namespace coapt::post
