// The bodies of what triangle_tree.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/geometry/distance.hpp"
#include "coapt/geometry/triangle_tree.hpp"

namespace coapt::geometry {

COAPT_FUNC Vec<3> TriangleTree::normal(int triangle) const {
  const auto& [a, b, c] = triangles_[triangle];
  return (b - a).cross(c - a);
}

COAPT_FUNC auto TriangleTree::nearest(const Vec<3>& x) const -> Hit {
  for (double radius = bounds_.diagonal().norm() / 256;; radius *= 2) {
    if (const auto hit = nearest(x, radius, [](int /*triangle*/) { return true; })) {
      return *hit;
    }
  }
}

COAPT_FUNC std::vector<int> TriangleTree::within(const Vec<3>& x, double radius) const {
  std::vector<int> found;
  tree_.search({x.array() - radius, x.array() + radius}, [&](int k) {
    if (separation(x, k).norm() <= radius) {
      found.push_back(k);
    }
  });
  return found;
}

COAPT_FUNC int TriangleTree::passages(const Vec<3>& from, const Vec<3>& to) const {
  int sum = 0;
  tree_.search(Box(from).extend(to), [&](int k) {
    const auto& [a, b, c] = triangles_[k];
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
  double reach = bounds_.diagonal().norm() + bounds_.exteriorDistance(from);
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
  tree_.search_where(on_ray, [&](int k) {
    const auto& [a, b, c] = triangles_[k];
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

COAPT_FUNC Vec<3> TriangleTree::separation(const Vec<3>& x, int triangle) const {
  const auto& [a, b, c] = triangles_[triangle];
  return detail::nearest((detail::Corners<3>() << x, a, b, c).finished(), 1).separation;
}

COAPT_FUNC auto TriangleTree::boxes() -> std::vector<Box> {
  std::vector<Box> result;
  for (const auto& [a, b, c] : triangles_) {
    bounds_.extend(result.emplace_back(a).extend(b).extend(c));
  }
  return result;
}

}  // namespace coapt::geometry
