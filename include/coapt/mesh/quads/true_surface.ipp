// The bodies of what true_surface.hpp declares.
#pragma once

#include <algorithm>
#include <limits>

#include "coapt/mesh/quads/true_surface.hpp"

namespace coapt::mesh::detail {

COAPT_FUNC TrueSurface::TrueSurface(const Skin& skin) : tree_(corners(skin)) {
  for (const Facet facet : boundary_facets<Triangle>(skin.triangles)) {
    const auto [from, to] = facet_nodes<Triangle>(skin.triangles, facet);
    rim_.push_back({skin.points[from], skin.points[to]});
  }
}

COAPT_FUNC Vec<3> TrueSurface::project(const Vec<3>& x, const Vec<3>& normal, double size, bool on_rim) const {
  if (on_rim) {
    return nearest_on_rim(x);
  }
  const auto facing = [&](int triangle) { return tree_.normal(triangle).dot(normal) > 0; };
  for (const double share : {0.03, 0.12, 0.5, 2.0}) {
    if (const auto hit = tree_.nearest(x, share * size, facing)) {
      return hit->point;
    }
  }
  return tree_.nearest(x).point;
}

COAPT_FUNC std::vector<std::array<Vec<3>, 3>> TrueSurface::corners(const Skin& skin) {
  std::vector<std::array<Vec<3>, 3>> all;
  for (int triangle = 0; triangle < skin.size(); ++triangle) {
    all.push_back(skin.corners(triangle));
  }
  return all;
}

COAPT_FUNC Vec<3> TrueSurface::nearest_on_rim(const Vec<3>& x) const {
  Vec<3> best = x;
  double least = std::numeric_limits<double>::infinity();
  for (const auto& [from, to] : rim_) {
    const Vec<3> edge = to - from;
    const double along = (x - from).dot(edge);
    const Vec<3> foot = from + (along > 0 ? std::min(1.0, along / edge.squaredNorm()) : 0) * edge;
    if (const double square = (foot - x).squaredNorm(); square < least) {
      least = square;
      best = foot;
    }
  }
  return best;
}

}  // namespace coapt::mesh::detail
