// The opening of a valve, and its axis.
#pragma once

#include <algorithm>
#include <map>
#include <string_view>
#include <vector>

#include "coapt/mesh/mesh.hpp"
#include "coapt/post/valve/shadow.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::post {

namespace detail {

/// What lies within the edges of a surface at rest that are fixed, or else within all its edges.
template <solid::Structure S>
Window window_within(const S& structure, const Vec<3>& axis, bool fixed) {
  const auto& surface = structure.mesh();
  const Eigen::Matrix<double, 2, 3> plane = across(axis);
  std::vector<Segment> segments;
  Vec<3> moment = Vec<3>::Zero();
  for (const auto& nodes : surface.cells()) {
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      const int a = nodes[k];
      const int b = nodes[(k + 1) % nodes.size()];
      if (!fixed || (solid::is_fixed(structure, a) && solid::is_fixed(structure, b))) {
        const auto& [from, to] =
            segments.emplace_back(Segment{plane * surface.points()[a], plane * surface.points()[b]});
        moment += (to - from).norm() * Vec<2>((from + to) / 2).homogeneous();
      }
    }
  }
  return moment[2] > 0 ? window(segments, moment.hnormalized(), /*farthest=*/true) : Window{};
}

/// Two parallel hinges enclose at most 1/pi of their circle, and an annulus that is under three times as long as wide
/// encloses more than a third.
inline bool is_annulus(const Window& window) { return window.roundness > 1.0 / 3; }

/// The section of a lumen across the axis, as far as it is seen from a point.
template <CellType Cell>
Window section(const Mesh<Cell>& lumen, const Vec<3>& point, const Vec<3>& axis) {
  const Eigen::Matrix<double, 2, 3> plane = across(axis);
  std::vector<Segment> segments;
  for (const auto facet : lumen.boundary()) {
    const auto corners = lumen.map(facet).corners;
    Segment cut;
    int found = 0;
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const Vec<3>& next = corners[(k + 1) % corners.size()];
      const double from = axis.dot(corners[k] - point);
      const double to = axis.dot(next - point);
      if ((from > 0) != (to > 0)) {
        cut[found++ % 2] = plane * (corners[k] + from / (from - to) * (next - corners[k]));
      }
    }
    segments.insert(segments.end(), found > 0 ? 1 : 0, cut);
  }
  return window(segments, plane * point, /*farthest=*/false);
}

template <solid::Structure S>
double left_open(const S& structure, const Vec<3>& axis, const Window& window) {
  std::vector<std::array<int, 3>> triangles;
  for (const auto& nodes : structure.mesh().cells()) {
    for (std::size_t k = 2; k < nodes.size(); ++k) {
      triangles.push_back({nodes[0], nodes[k - 1], nodes[k]});
    }
  }
  return open_area(window, across(axis) * solid::positions(structure), triangles);
}

}  // namespace detail

/// Whether the fixed edges of a surface go round an axis, as those of a tissue valve do and hinges do not.
template <solid::Structure S>
  requires(S::dim == 3)
bool has_annulus(const S& structure, const Vec<3>& axis) {
  return detail::is_annulus(detail::window_within(structure, axis, /*fixed=*/true));
}

/// The area that leaflets leave open, seen along an axis: within their annulus, or else within their outline at rest.
/// They may be of any number and shape, and face either way.
template <solid::Structure S>
  requires(S::dim == 3)
double orifice_area(const S& structure, const Vec<3>& axis) {
  return detail::left_open(structure, axis, detail::window_within(structure, axis, has_annulus(structure, axis)));
}

/// The same, but leaflets without an annulus have the lumen around them for their housing.
template <solid::Structure S, CellType Cell>
  requires(S::dim == 3 && Cell::dim == 3)
double orifice_area(const S& structure, const Vec<3>& axis, const Mesh<Cell>& lumen) {
  const detail::Window held = detail::window_within(structure, axis, /*fixed=*/true);
  return detail::left_open(
      structure, axis,
      detail::is_annulus(held) ? held : detail::section(lumen, structure.mesh().bounds().center(), axis));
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
