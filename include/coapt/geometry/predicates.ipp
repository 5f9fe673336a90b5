// The bodies of what predicates.hpp declares.
#pragma once

#include <cmath>
#include <limits>

#include "coapt/geometry/predicates.hpp"

namespace coapt::geometry::detail {

COAPT_FUNC int side(const Vec<2>& a, const Vec<2>& b, const Vec<2>& c) {
  const double first = (b.x() - a.x()) * (c.y() - a.y());
  const double second = (b.y() - a.y()) * (c.x() - a.x());
  if (std::abs(first - second) > 4 * std::numeric_limits<double>::epsilon() * (std::abs(first) + std::abs(second))) {
    return sign(first - second);
  }
  return exact_sign<6>(
      {{{a.x(), b.y()}, {-a.y(), b.x()}, {b.x(), c.y()}, {-b.y(), c.x()}, {c.x(), a.y()}, {-c.y(), a.x()}}});
}

COAPT_FUNC int nudged_side(const Vec<2>& a, const Vec<2>& b, const Vec<2>& c, int direction) {
  if (const int plain = side(a, b, c); plain != 0) {
    return plain;
  }
  return direction * sign(a.y() != b.y() ? a.y() - b.y() : b.x() - a.x());
}

COAPT_FUNC bool meet(const Vec<2>& a, const Vec<2>& b, const Vec<2>& c, const Vec<2>& d) {
  const bool near =
      (a.cwiseMin(b).array() <= c.cwiseMax(d).array()).all() && (c.cwiseMin(d).array() <= a.cwiseMax(b).array()).all();
  return near && side(a, b, c) * side(a, b, d) <= 0 && side(c, d, a) * side(c, d, b) <= 0;
}

}  // namespace coapt::geometry::detail
