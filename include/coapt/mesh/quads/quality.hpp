// The shape of a quadrilateral in space: its angles in a metric, and how far it is from flat.
#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>

#include "coapt/core/types.hpp"

namespace coapt::mesh {

/// A symmetric positive definite matrix M at each place, with which vectors a and b have the product a . M b.
using Metric = std::function<Mat<3>(const Vec<3>&)>;

namespace detail {

using QuadCorners = std::array<Vec<3>, 4>;

inline Vec<3> quad_normal(const QuadCorners& x) { return (x[2] - x[0]).cross(x[3] - x[1]).normalized(); }

inline Mat<3> metric_at(const Metric& metric, const QuadCorners& x) {
  return metric ? metric((x[0] + x[1] + x[2] + x[3]) / 4) : Mat<3>::Identity();
}

inline double angle_between(const Vec<3>& a, const Vec<3>& b) { return std::atan2(a.cross(b).norm(), a.dot(b)); }

/// The angle between the normals of the halves on either side of the diagonal from corner `from`.
inline double fold(const QuadCorners& x, int from) {
  const Vec<3> diagonal = x[(from + 2) % 4] - x[from];
  return angle_between((x[(from + 1) % 4] - x[from]).cross(diagonal), diagonal.cross(x[(from + 3) % 4] - x[from]));
}

}  // namespace detail

/// The least over the corners of 1 - |2 angle / pi - 1| (Gerbeau, Vidrascu and Frey): 1 for a rectangle, and 0 for a
/// quadrilateral that is not convex.
inline double angle_quality(const std::array<Vec<3>, 4>& corners, const Mat<3>& metric = Mat<3>::Identity()) {
  const Vec<3> normal = detail::quad_normal(corners);
  double cosine = 0;
  for (int k = 0; k < 4; ++k) {
    const Vec<3> a = corners[(k + 1) % 4] - corners[k];
    const Vec<3> b = corners[(k + 3) % 4] - corners[k];
    if (!(a.cross(b).dot(normal) > 0)) {
      return 0;
    }
    cosine = std::max(cosine, std::abs(a.dot(metric * b)) / std::sqrt(a.dot(metric * a) * b.dot(metric * b)));
  }
  return 2 / std::numbers::pi * std::acos(std::min(cosine, 1.0));
}

/// The angle, in radians, between the normals of two halves, for the diagonal that gives the greater.
inline double warp(const std::array<Vec<3>, 4>& corners) {
  return std::max(detail::fold(corners, 0), detail::fold(corners, 1));
}

}  // namespace coapt::mesh
