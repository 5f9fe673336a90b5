// The bodies of what monoleaflet.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/heart/monoleaflet.hpp"

namespace coapt::heart {

namespace detail {

/// Triangles between neighbouring curves, each of which is cut into parts of at most `size`. One may be a point.
template <std::invocable<double, double> Map>
mesh::Surface<Triangle> lofted(const std::vector<double>& places, const Map& at, double size) {
  std::vector<Vec<3>> points;
  mesh::Connectivity<Triangle> cells;
  Range last;
  for (const double place : places) {
    const auto curve = [&](double along) { return at(place, along); };
    Range next{static_cast<int>(points.size()), 0};
    const bool point = (curve(1) - curve(0)).norm() < 1e-9 * size;
    std::ranges::transform(point ? std::vector{0.0} : equal_parts(curve, size), std::back_inserter(points), curve);
    next.end = static_cast<int>(points.size());
    if (next.begin > 0) {
      mesh::detail::zip(points, last, next, cells);
    }
    last = next;
  }
  return {std::move(points), std::move(cells)};
}

}  // namespace detail

COAPT_FUNC mesh::Surface<Triangle> monoleaflet(const LeftHeart& heart, double size) {
  heart.check();
  require(heart.valve == Mitral::monoleaflet, "a monoleaflet valve needs the annulus of one");
  require(size > 0 && size <= heart.scale() / 2, "the size of the valve's cells must lie in (0, {:.3g}], not at {}",
          heart.scale() / 2, size);
  const detail::Annulus ring(heart);
  const double depth = detail::stent_depth * heart.scale();
  const auto hem = [&](double turn) {
    const double q = std::min(1.0, 4 * std::abs(std::remainder(turn, 1)));
    return Vec<3>(ring(turn).x(), ring(turn).y(), -depth * (0.15 + 0.85 * q * (0.3 + 0.7 * q)));
  };
  std::vector<double> rows = detail::equal_parts([&](double share) { return hem(share / 4); }, 0.75 * size);
  std::vector<double> turns;
  std::ranges::for_each(rows, [&](double share) { turns.insert(turns.end(), {share / 4, 1 - share / 4}); });
  const auto back = detail::equal_parts([&](double share) { return ring(0.25 + share / 2); }, size);
  std::for_each(back.begin() + 1, back.end() - 1, [&](double share) { turns.push_back(0.25 + share / 2); });
  std::ranges::sort(turns);
  const auto post = [&](double turn, double down) -> Vec<3> { return hem(turn).cwiseProduct(Vec<3>{1, 1, down}); };

  // Each row is an arc of an ellipse, which leaves the stent at an angle.
  const auto leaflet = [&](double share, double across) -> Vec<3> {
    constexpr double arc = 1.3;
    const Vec<3> end = hem(share / 4);
    const double reach = (ring.front + 0.94 * ring.rear) * std::sin(std::numbers::pi / 2 * share);
    const double bow = (std::cos(arc * (2 * across - 1)) - std::cos(arc)) / (1 - std::cos(arc));
    return {std::lerp(end.x(), ring(0).x() - reach, bow), end.y() * std::sin(arc * (2 * across - 1)) / std::sin(arc),
            end.z()};
  };
  mesh::Surface<Triangle> stent = detail::lofted(turns, post, size);
  std::vector<mesh::Facet> edges(3 * stent.cell_count());
  for (int k = 0; k < std::ssize(edges); ++k) {
    edges[k] = {.cell = k / 3, .side = k % 3};
  }
  stent.tag("stent", std::move(edges));
  auto whole = mesh::welded(mesh::join(stent, detail::lofted(rows, leaflet, size)), 1e-6 * size);
  whole.tag("rim", [&](const Vec<3>& x) { return x.z() < -depth / 2; });
  return whole;
}

}  // namespace coapt::heart
