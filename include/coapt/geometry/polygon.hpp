// Segments and polygons in the plane. A polygon is its corners in order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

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

}  // namespace coapt::geometry
