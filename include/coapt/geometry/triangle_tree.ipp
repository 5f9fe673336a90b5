// The bodies of what triangle_tree.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/geometry/triangle_tree.hpp"

namespace coapt::geometry {

COAPT_FUNC auto TriangleTree::nearest(const Vec<3>& x) const -> Hit {
  for (double radius = bounds().diagonal().norm() / 256;; radius *= 2) {
    if (const auto hit = nearest(x, radius)) {
      return *hit;
    }
  }
}

COAPT_FUNC std::vector<int> TriangleTree::within(const Vec<3>& x, double radius) const {
  std::vector<int> found;
  tree().search({x.array() - radius, x.array() + radius}, [&](int k) {
    if (detail::nearest_on<3>(face(k), k, x).distance <= radius) {
      found.push_back(k);
    }
  });
  return found;
}

COAPT_FUNC int TriangleTree::passages(const Vec<3>& from, const Vec<3>& to) const {
  int sum = 0;
  tree().search(Box(from).extend(to), [&](int k) {
    const auto& [a, b, c] = face(k);
    const int rise = static_cast<int>(normal(k).dot(to - a) > 0) - static_cast<int>(normal(k).dot(from - a) > 0);
    const auto around = [&](const Vec<3>& p, const Vec<3>& q) {
      return rise * (p - from).cross(q - from).dot(to - from) > 0;
    };
    sum += around(a, b) && around(b, c) && around(c, a) ? rise : 0;
  });
  return sum;
}

COAPT_FUNC auto TriangleTree::exit(const Vec<3>& from, const Vec<3>& direction) const -> std::optional<Hit> {
  std::optional<Hit> best;
  double reach = bounds().diagonal().norm() + bounds().exteriorDistance(from);
  const auto on_ray = [&](const Box& box) {
    double first = 0;
    double last = reach;
    for (int i = 0; i < 3; ++i) {
      const double rate = direction[i] != 0 ? direction[i] : 1e-100;
      const double low = (box.min()[i] - from[i]) / rate;
      const double high = (box.max()[i] - from[i]) / rate;
      first = std::max(first, std::min(low, high));
      last = std::min(last, std::max(low, high));
    }
    return first <= last * (1 + 1e-12);
  };
  tree().search_where(on_ray, [&](int k) {
    const auto& [a, b, c] = face(k);
    const double rate = normal(k).dot(direction);
    const auto around = [&](const Vec<3>& p, const Vec<3>& q) {
      return (p - from).cross(q - from).dot(direction) >= -1e-9 * rate;
    };
    if (rate > 0 && around(a, b) && around(b, c) && around(c, a)) {
      if (const double distance = normal(k).dot(a - from) / rate; distance > 0 && distance <= reach) {
        reach = distance;
        best = {k, from + distance * direction, distance};
      }
    }
  });
  return best;
}

}  // namespace coapt::geometry
