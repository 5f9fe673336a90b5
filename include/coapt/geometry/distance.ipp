// The bodies of what distance.hpp declares.
#pragma once

#include "coapt/geometry/distance.hpp"

namespace coapt::geometry::detail {

COAPT_FUNC Nearest<3> nearest(const Corners<3>& x, int first) {
  // The separation is offset - s u - t v.
  const bool point = first == 1;
  const Vec<3> u = point ? x.col(2) - x.col(1) : x.col(0) - x.col(1);
  const Vec<3> v = x.col(3) - x.col(first);
  const Vec<3> offset = x.col(0) - x.col(first);
  const Vec<3> normal = u.cross(v);
  if (const double square = normal.squaredNorm(); square > 1e-18 * u.squaredNorm() * v.squaredNorm()) {
    const double s = offset.cross(v).dot(normal) / square;
    const double t = u.cross(offset).dot(normal) / square;
    if (s > 0 && t > 0 && (point ? s + t : std::max(s, t)) < 1) {
      return {point ? Vec<4>{1, s + t - 1, -s, -t} : Vec<4>{1 - s, s, t - 1, -t}, offset.dot(normal) / square * normal};
    }
  }
  const auto nearer = [](const Nearest<3>& a, const Nearest<3>& b) {
    return a.separation.squaredNorm() <= b.separation.squaredNorm() ? a : b;
  };
  const auto to = [&](int corner, int start, int end) { return nearest_on_segment<3>(x, corner, start, end); };
  if (point) {
    return nearer(to(0, 1, 2), nearer(to(0, 2, 3), to(0, 3, 1)));
  }
  const Nearest<3> back = nearer(to(2, 0, 1), to(3, 0, 1));
  return nearer(nearer(to(0, 2, 3), to(1, 2, 3)), {-back.weights, -back.separation});
}

}  // namespace coapt::geometry::detail
