// The bodies of what intersection.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "coapt/geometry/intersection.hpp"
#include "coapt/geometry/predicates.hpp"

namespace coapt::geometry::detail {

COAPT_FUNC int side(const Vec<3>& a, const Vec<3>& b, const Vec<3>& c, const Vec<3>& d) {
  double volume = 0;
  double scale = 0;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    const double first = (b[j] - a[j]) * (c[k] - a[k]);
    const double second = (b[k] - a[k]) * (c[j] - a[j]);
    volume += (first - second) * (d[i] - a[i]);
    scale += (std::abs(first) + std::abs(second)) * std::abs(d[i] - a[i]);
  }
  if (std::abs(volume) >= 8 * std::numeric_limits<double>::epsilon() * scale) {
    return sign(volume);
  }
  // The 24 terms of the determinant, with the product of the first two factors of each as two doubles.
  const std::array points{a, b, c, d};
  std::array<std::array<double, 2>, 48> products{};
  std::array order{0, 1, 2, 3};
  for (int k = 0; k < 48; k += 2, std::ranges::next_permutation(order)) {
    double x = -points[order[0]].x();
    for (int pair = 0; pair < 16; ++pair) {
      x = pair / 4 < pair % 4 && order[pair / 4] > order[pair % 4] ? -x : x;
    }
    const double rounded = std::fma(x, points[order[1]].y(), 0.0);
    products[k] = {rounded, points[order[2]].z()};
    products[k + 1] = {std::fma(x, points[order[1]].y(), -rounded), points[order[2]].z()};
  }
  return exact_sign(products);
}

/// Drops a coordinate of points in the plane of a triangle: one that leaves the triangle an area.
inline auto flattening(const std::array<Vec<3>, 3>& triangle) {
  const auto without = [](int axis) {
    return [=](const Vec<3>& x) { return Vec<2>{x[(axis + 1) % 3], x[(axis + 2) % 3]}; };
  };
  int axis = 0;
  while (axis < 2 && side(without(axis)(triangle[0]), without(axis)(triangle[1]), without(axis)(triangle[2])) == 0) {
    ++axis;
  }
  return without(axis);
}

inline bool agree(int a, int b, int c) { return std::min({a, b, c}) >= 0 || std::max({a, b, c}) <= 0; }

COAPT_FUNC bool meet(const Vec<3>& p, const Vec<3>& q, const std::array<Vec<3>, 3>& triangle) {
  const auto& [a, b, c] = triangle;
  const int first = side(a, b, c, p);
  const int second = side(a, b, c, q);
  if (first != 0 || second != 0) {
    return first != second && agree(side(p, q, a, b), side(p, q, b, c), side(p, q, c, a));
  }
  const auto flat = flattening(triangle);
  const auto crosses = [&](const Vec<3>& from, const Vec<3>& to) {
    return meet(flat(p), flat(q), flat(from), flat(to));
  };
  const auto left = [&](const Vec<3>& from, const Vec<3>& to) { return side(flat(from), flat(to), flat(p)); };
  return crosses(a, b) || crosses(b, c) || crosses(c, a) || agree(left(a, b), left(b, c), left(c, a));
}

COAPT_FUNC bool folded(const Vec<3>& a, const Vec<3>& b, const Vec<3>& c, const Vec<3>& d) {
  const auto flat = flattening({a, b, c});
  return side(flat(a), flat(b), flat(c)) == side(flat(a), flat(b), flat(d)) && side(a, b, c, d) == 0;
}

}  // namespace coapt::geometry::detail
