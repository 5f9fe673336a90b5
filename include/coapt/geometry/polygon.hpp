// Segments and polygons in the plane. A polygon is its corners in order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "coapt/core/types.hpp"

namespace coapt::geometry {

/// Twice the area of the triangle abc: positive if it runs anticlockwise.
inline double orientation(const Vec<2>& a, const Vec<2>& b, const Vec<2>& c) {
  return (b.x() - a.x()) * (c.y() - a.y()) - (b.y() - a.y()) * (c.x() - a.x());
}

/// How far along the segment from a to b its nearest point to x lies, from 0 to 1.
inline double nearest_fraction(const Vec<2>& a, const Vec<2>& b, const Vec<2>& x) {
  const double square = (b - a).squaredNorm();
  return square > 0 ? std::clamp((x - a).dot(b - a) / square, 0.0, 1.0) : 0;
}

/// Positive if the corners run anticlockwise.
inline double signed_area(std::span<const Vec<2>> polygon) {
  double twice = 0;
  for (std::size_t k = 2; k < polygon.size(); ++k) {
    twice += orientation(polygon[0], polygon[k - 1], polygon[k]);
  }
  return twice / 2;
}

/// How many times the polygon goes anticlockwise round x.
inline int winding_number(std::span<const Vec<2>> polygon, const Vec<2>& x) {
  int turns = 0;
  for (std::size_t k = 0, before = polygon.size() - 1; k < polygon.size(); before = k++) {
    const int rising = static_cast<int>(polygon[k].y() > x.y()) - static_cast<int>(polygon[before].y() > x.y());
    if (rising != 0 && rising * orientation(polygon[before], polygon[k], x) > 0) {
      turns += rising;
    }
  }
  return turns;
}

/// The same for many points. Each edge visits only those that lie level with it.
inline std::vector<int> winding_numbers(std::span<const Vec<2>> polygon, std::span<const Vec<2>> points) {
  const auto height = [&](int point) { return points[point].y(); };
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, height);
  std::vector<int> turns(points.size());
  for (std::size_t k = 0, before = polygon.size() - 1; k < polygon.size(); before = k++) {
    const int rising = polygon[k].y() > polygon[before].y() ? 1 : -1;
    const auto [low, high] = std::minmax({polygon[before].y(), polygon[k].y()});
    for (auto at = std::ranges::lower_bound(order, low, {}, height); at != order.end() && height(*at) < high; ++at) {
      turns[*at] += rising * orientation(polygon[before], polygon[k], points[*at]) > 0 ? rising : 0;
    }
  }
  return turns;
}

}  // namespace coapt::geometry
