// The bodies of what skin.hpp declares.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/core/lists.hpp"
#include "coapt/mesh/quads/skin.hpp"

namespace coapt::mesh::detail {

COAPT_FUNC std::array<Vec<3>, 3> Skin::corners(int triangle) const {
  const auto [a, b, c] = triangles[triangle];
  return {points[a], points[b], points[c]};
}

COAPT_FUNC Vec<3> Skin::area(int triangle) const {
  const auto [a, b, c] = corners(triangle);
  return (b - a).cross(c - a) / 2;
}

COAPT_FUNC double Skin::area() const {
  double sum = 0;
  for (int triangle = 0; triangle < size(); ++triangle) {
    sum += area(triangle).norm();
  }
  return sum;
}

COAPT_FUNC std::vector<Vec<3>> Skin::places(const Loop& loop) const {
  std::vector<Vec<3>> result;
  for (const int node : loop) {
    result.push_back(points[node]);
  }
  return result;
}

COAPT_FUNC int Skin::add(const Vec<3>& x) {
  points.push_back(x);
  return static_cast<int>(points.size()) - 1;
}

COAPT_FUNC void Skin::drop(const std::vector<bool>& marked) {
  Connectivity<Triangle> kept;
  coapt::detail::Subset used(points.size());
  for (int triangle = 0; triangle < size(); ++triangle) {
    if (!marked[triangle]) {
      std::ranges::for_each(kept.emplace_back(triangles[triangle]), [&](int& node) { node = used.number(node); });
    }
  }
  points = used.pick(points);
  triangles = std::move(kept);
}

COAPT_FUNC Beyond triangles_beyond(const Connectivity<Triangle>& triangles) {
  Beyond beyond(triangles.size(), {-1, -1, -1});
  for (const auto [one, other] : interior_facets<Triangle>(triangles)) {
    beyond[one.cell][one.side] = other.cell;
    beyond[other.cell][other.side] = one.cell;
  }
  return beyond;
}

COAPT_FUNC std::vector<Loop> chain(std::multimap<int, int> edges) {
  std::vector<Loop> loops;
  while (!edges.empty()) {
    Loop path{edges.begin()->first};
    for (auto edge = edges.begin(); edge != edges.end(); edge = edges.find(path.back())) {
      const int next = edge->second;
      edges.erase(edge);
      if (const auto again = std::ranges::find(path, next); again != path.end()) {
        loops.emplace_back(again, path.end());
        path.erase(again, path.end());
      }
      path.push_back(next);
    }
  }
  return loops;
}

COAPT_FUNC std::vector<Loop> rims(const Connectivity<Triangle>& triangles) {
  std::multimap<int, int> edges;
  for (const Facet facet : boundary_facets<Triangle>(triangles)) {
    const auto [from, to] = facet_nodes<Triangle>(triangles, facet);
    edges.emplace(to, from);
  }
  return chain(std::move(edges));
}

COAPT_FUNC Opening::Opening(const std::vector<Vec<3>>& loop) {
  const auto next = [&](std::size_t k) -> const Vec<3>& { return loop[(k + 1) % loop.size()]; };
  Vec<3> middle = Vec<3>::Zero();
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const double length = (next(k) - loop[k]).norm();
    perimeter += length;
    middle += length * (next(k) + loop[k]) / 2;
    normal += (loop[k] - loop[0]).cross(next(k) - loop[0]) / 2;
  }
  centre = middle = perimeter > 0 ? Vec<3>(middle / perimeter) : loop[0];
  area = normal.norm();
  normal.normalize();
  for (std::size_t k = 0; k < loop.size() && !is_slit(); ++k) {
    const Vec<3> a = loop[k] - middle;
    const Vec<3> b = next(k) - middle;
    centre += a.cross(b).dot(normal) / (6 * area) * (a + b);
  }
}

COAPT_FUNC void close_by_fan(Skin& skin, const Loop& rim) {
  const int hub = skin.add(Opening(skin.places(rim)).centre);
  for (std::size_t k = 0; k < rim.size(); ++k) {
    skin.triangles.push_back({rim[k], rim[(k + 1) % rim.size()], hub});
  }
}

COAPT_FUNC double enclosed_volume(Skin skin) {
  for (const Loop& rim : rims(skin.triangles)) {
    close_by_fan(skin, rim);
  }
  double volume = 0;
  for (int triangle = 0; triangle < skin.size(); ++triangle) {
    volume += skin.area(triangle).dot(skin.corners(triangle)[0] - skin.points[0]) / 3;
  }
  return volume;
}

}  // namespace coapt::mesh::detail
