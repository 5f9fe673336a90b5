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
#include "coapt/geometry/polygon.hpp"
#include "coapt/mesh/search/locator.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::post {
namespace detail {

/// The eigenvector of the least eigenvalue.
Vec<3> least_axis(const Mat<3>& moments);

}  // namespace detail

/// The volume that leaves through a tag in unit time.
template <fluid::Flow Flow>
double outflow(const Flow& flow, std::string_view tag) {
  return fem::flux(flow.mesh(), flow.mesh().facets(tag), flow.velocity());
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
  const auto square = [](const auto& /*x*/, const auto& u, const auto& /*gradient*/) { return u.squaredNorm(); };
  return flow.viscosity().density / 2 * fem::integrate<2>(flow.mesh(), flow.velocity(), square, part);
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

/// The area within the edges of a tag, such as a valve's free edges, as seen along an axis. They must form loops.
template <solid::Structure S>
  requires(S::dim == 3)
double orifice_area(const S& structure, std::string_view tag, const Vec<3>& axis) {
  const Nodal<3> points = solid::positions(structure);
  std::map<int, int> loose;
  Vec<3> twice = Vec<3>::Zero();
  for (const auto facet : structure.mesh().facets(tag)) {
    const auto [a, b] = structure.mesh().nodes(facet);
    twice += (points.col(a) - points.col(0)).cross(points.col(b) - points.col(0));
    ++loose[a];
    --loose[b];
  }
  require(std::ranges::all_of(loose, [](const auto& entry) { return entry.second == 0; }),
          "the edges of '{}' do not form a loop", tag);
  return std::abs(twice.dot(axis.normalized())) / 2;
}

/// The same for all the edges that are free to move. Leaflets need not share their commissures, nor face the same way.
template <solid::Structure S>
  requires(S::dim == 3)
double orifice_area(const S& structure, const Vec<3>& axis) {
  const auto& surface = structure.mesh();
  const Nodal<3> points = solid::positions(structure);
  mesh::detail::Groups runs(surface.node_count());
  std::vector<mesh::NodePair> edges;
  Vec<3> sum = Vec<3>::Zero();  // its mean at rest lies in the opening
  for (const auto facet : surface.boundary()) {
    const auto [a, b] = surface.nodes(facet);
    if (!solid::is_fixed(structure, a) || !solid::is_fixed(structure, b)) {
      edges.push_back({a, b});
      sum += surface.points()[a] + surface.points()[b];
    }
    if (!solid::is_fixed(structure, a) && !solid::is_fixed(structure, b)) {
      runs.merge(a, b);
    }
  }
  std::map<int, std::array<double, 2>> areas;  // of each run about the centre: now, and as the mesh has it
  const Vec<3> centre = sum / (2.0 * static_cast<double>(edges.size()));
  for (const auto [a, b] : edges) {
    auto& [now, rest] = areas[runs.find(solid::is_fixed(structure, a) ? b : a)];
    now += (points.col(a) - centre).cross(points.col(b) - centre).dot(axis.normalized()) / 2;
    rest += (surface.points()[a] - centre).cross(surface.points()[b] - centre).dot(axis);
  }
  double area = 0;
  for (const auto& [first, run] : areas) {
    area += run[1] > 0 ? run[0] : -run[0];
  }
  return area;
}

/// The normal, up to its sign, of the plane that fits the fixed nodes on the edge of a surface.
template <solid::Structure S>
  requires(S::dim == 3)
Vec<3> valve_axis(const S& structure) {
  const auto& surface = structure.mesh();
  const Vec<3> origin = surface.bounds().center();
  Mat<4> moments = Mat<4>::Zero();
  for (const auto facet : surface.boundary()) {
    if (const auto [a, b] = surface.nodes(facet); solid::is_fixed(structure, a) && solid::is_fixed(structure, b)) {
      const Vec<4> middle = (surface.map(facet).centre() - origin).homogeneous();
      moments += (surface.points()[a] - surface.points()[b]).norm() * middle * middle.transpose();
    }
  }
  require(moments(3, 3) > 0, "no edge of the leaflets is fixed, so the valve has no axis");
  moments -= Mat<4>(moments.col(3) * moments.row(3) / moments(3, 3));
  return detail::least_axis(moments.topLeftCorner<3, 3>());
}

}  // namespace coapt::post

#ifndef COAPT_COMPILED
#include "coapt/post/measures.ipp"
#endif
