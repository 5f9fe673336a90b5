// The bodies of what quality.hpp declares.
#pragma once

#include <algorithm>
#include <numbers>

#include "coapt/mesh/quads/quality.hpp"

namespace coapt::mesh {

namespace detail {

COAPT_FUNC Mat<3> metric_at(const Metric& metric, const QuadCorners& x) {
  return metric ? metric((x[0] + x[1] + x[2] + x[3]) / 4) : Mat<3>::Identity();
}

COAPT_FUNC double fold(const QuadCorners& x, int from) {
  const Vec<3> diagonal = x[(from + 2) % 4] - x[from];
  return angle_between((x[(from + 1) % 4] - x[from]).cross(diagonal), diagonal.cross(x[(from + 3) % 4] - x[from]));
}

}  // namespace detail

COAPT_FUNC double angle_quality(const std::array<Vec<3>, 4>& corners, const Mat<3>& metric) {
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

COAPT_FUNC double warp(const std::array<Vec<3>, 4>& corners) {
  return std::max(detail::fold(corners, 0), detail::fold(corners, 1));
}

}  // namespace coapt::mesh
