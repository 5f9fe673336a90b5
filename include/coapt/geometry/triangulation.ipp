// The bodies of what triangulation.hpp declares.
#pragma once

#include <cmath>
#include <numeric>
#include <utility>

#include "coapt/geometry/triangulation.hpp"

namespace coapt::geometry::detail {

COAPT_FUNC Triangulation::Triangulation(const Eigen::AlignedBox2d& box) : leaving_(frame) {
  const Vec<2> low = box.min().array() - box.diagonal().norm();
  const Vec<2> high = box.max().array() + box.diagonal().norm();
  points_ = {low, {high.x(), low.y()}, high, {low.x(), high.y()}};
  grow(false);
  write(0, {0, 1, 2}, {});
  write(1, {2, 3, 0}, {});
  join(2, 5);
}

COAPT_FUNC int Triangulation::insert(const Vec<2>& x, int near) {
  const int old = locate(x, near);
  const int p = static_cast<int>(points_.size());
  points_.push_back(x);
  leaving_.push_back(0);
  const std::array<int, 3> triangles{old, static_cast<int>(kept_.size()), static_cast<int>(kept_.size()) + 1};
  const std::array<Edge, 3> rim{edges_[3 * old], edges_[3 * old + 1], edges_[3 * old + 2]};
  grow(kept_[old]);
  for (int i = 0; i < 3; ++i) {
    write(triangles[i], {rim[i].from, rim[(i + 1) % 3].from, p}, {rim[i], Edge{}});
  }
  for (int i = 0; i < 3; ++i) {
    join(3 * triangles[i] + 1, 3 * triangles[(i + 1) % 3] + 2);
  }
  legalize({3 * triangles[0], 3 * triangles[1], 3 * triangles[2]});
  return p;
}

COAPT_FUNC bool Triangulation::fix(int a, int b) {
  auto crossing = crossed(a, b);
  if (!crossing) {
    return false;
  }
  // Some edge across ab can always be flipped, and each round of flips comes closer to clearing it (Sloan).
  for (; !crossing->empty(); crossing->pop_front()) {
    const int e = find(crossing->front()[0], crossing->front()[1]);
    const std::array<int, 2> other{apex(e), apex(edges_[e].opposite)};
    if (!flippable(e)) {
      crossing->push_back(crossing->front());
      continue;
    }
    flip(e);
    if (turn(a, b, other[0]) * turn(a, b, other[1]) < 0) {
      crossing->push_back(other);
    }
  }
  edges_[find(a, b)].fixed = edges_[find(b, a)].fixed = true;
  return true;
}

COAPT_FUNC void Triangulation::keep(int a, int b) {
  for (std::vector<int> open{find(a, b) / 3}; !open.empty();) {
    const int t = open.back();
    open.pop_back();
    for (int e = 3 * t; e < 3 * t + 3 && !kept_[t]; ++e) {
      if (!edges_[e].fixed && edges_[e].opposite >= 0) {
        open.push_back(edges_[e].opposite / 3);
      }
    }
    kept_[t] = true;
  }
}

COAPT_FUNC bool Triangulation::has_room(const Vec<2>& x, double radius, int near) {
  std::vector<int> cavity{locate(x, near)};
  for (std::size_t k = 0; k < cavity.size(); ++k) {
    for (int e = 3 * cavity[k]; e < 3 * cavity[k] + 3; ++e) {
      const Vec<2>& a = points_[edges_[e].from];
      const Vec<2>& b = points_[to(e)];
      const double gap = (a + nearest_fraction(a, b, x) * (b - a) - x).norm();
      if (!kept_[e / 3] || (a - x).norm() < radius ||
          (edges_[e].fixed && gap < std::max(0.7 * radius, 0.3 * (b - a).norm()))) {
        return false;
      }
      const int beyond = edges_[e].opposite;
      if (!edges_[e].fixed && std::ranges::count(cavity, beyond / 3) == 0 && encircles(beyond, x)) {
        cavity.push_back(beyond / 3);
      }
    }
  }
  return true;
}

COAPT_FUNC void Triangulation::move_to(std::vector<Vec<2>> points) {
  points_ = std::move(points);
  legalize();
}

COAPT_FUNC void Triangulation::legalize() {
  std::vector<int> all(edges_.size());
  std::iota(all.begin(), all.end(), 0);
  legalize(std::move(all));
}

COAPT_FUNC std::vector<std::array<int, 3>> Triangulation::triangles() const {
  std::vector<std::array<int, 3>> result;
  for (int t = 0; t < std::ssize(kept_); ++t) {
    if (kept_[t]) {
      result.push_back({edges_[3 * t].from, edges_[3 * t + 1].from, edges_[3 * t + 2].from});
    }
  }
  return result;
}

/// The edge from a to b, which exists. One of the two is not of the frame.
COAPT_FUNC int Triangulation::find(int a, int b) const {
  const auto [pivot, other] = a < frame ? std::pair(b, a) : std::pair(a, b);
  int e = leaving_[pivot];
  while (to(e) != other) {
    e = rotated(e);
  }
  return pivot == a ? e : edges_[e].opposite;
}

/// Adds two triangles.
COAPT_FUNC void Triangulation::grow(bool kept) {
  edges_.resize(edges_.size() + 6);
  kept_.insert(kept_.end(), 2, kept);
}

/// Rewrites a triangle, whose first two edges take the neighbours of `outer`.
COAPT_FUNC void Triangulation::write(int t, const std::array<int, 3>& corners, const std::array<Edge, 2>& outer) {
  for (int i = 0; i < 3; ++i) {
    Edge& edge = edges_[3 * t + i] = i < 2 ? outer[i] : Edge{};
    edge.from = corners[i];
    leaving_[edge.from] = 3 * t + i;
    if (edge.opposite >= 0) {
      edges_[edge.opposite].opposite = 3 * t + i;
    }
  }
}

COAPT_FUNC void Triangulation::join(int e, int f) {
  edges_[e].opposite = f;
  edges_[f].opposite = e;
}

/// Walks towards x. The edges are tried in a random order, since a fixed one can lead round in circles.
COAPT_FUNC int Triangulation::locate(const Vec<2>& x, int near) {
  int e = leaving_[near];
  for (int passed = 0; passed < 3;) {
    if (side(points_[edges_[e].from], points_[to(e)], x) < 0) {
      e = edges_[e].opposite / 3 * 3 + static_cast<int>(random_() % 3);
      passed = 0;
    } else {
      e = next(e);
      ++passed;
    }
  }
  return e / 3;
}

/// Whether x lies within the circle through the triangle of e by more than round-off.
COAPT_FUNC bool Triangulation::encircles(int e, const Vec<2>& x) const {
  double sum = 0;
  double size = 0;
  for (int i = 0; i < 3; ++i, e = next(e)) {
    const Vec<2> a = points_[edges_[e].from] - x;
    const Vec<2> b = points_[to(e)] - x;
    const double lift = (points_[apex(e)] - x).squaredNorm();
    sum += lift * (a.x() * b.y() - a.y() * b.x());
    size += lift * (std::abs(a.x() * b.y()) + std::abs(a.y() * b.x()));
  }
  return sum > 1e-12 * size;
}

COAPT_FUNC bool Triangulation::flippable(int e) const {
  const int f = edges_[e].opposite;
  return f >= 0 && !edges_[e].fixed && turn(apex(e), edges_[e].from, apex(f)) > 0 && turn(apex(f), to(e), apex(e)) > 0;
}

/// The new edge is the last of both triangles.
COAPT_FUNC void Triangulation::flip(int e) {
  const int f = edges_[e].opposite;
  const std::array<Edge, 2> first{edges_[previous(e)], edges_[next(f)]};
  const std::array<Edge, 2> second{edges_[previous(f)], edges_[next(e)]};
  write(e / 3, {first[0].from, first[1].from, second[0].from}, first);
  write(f / 3, {second[0].from, second[1].from, first[0].from}, second);
  join(e / 3 * 3 + 2, f / 3 * 3 + 2);
}

COAPT_FUNC void Triangulation::legalize(std::vector<int> suspects) {
  while (!suspects.empty()) {
    const int e = suspects.back();
    const int f = edges_[e].opposite;
    suspects.pop_back();
    if (flippable(e) && (encircles(f, points_[apex(e)]) || turn(edges_[e].from, to(e), apex(e)) == 0)) {
      flip(e);
      suspects.insert(suspects.end(), {e / 3 * 3, e / 3 * 3 + 1, f / 3 * 3, f / 3 * 3 + 1});
    }
  }
}

/// The ends of the edges that ab crosses, unless a point or a fixed edge is in its way.
COAPT_FUNC std::optional<std::deque<std::array<int, 2>>> Triangulation::crossed(int a, int b) const {
  std::deque<std::array<int, 2>> result;
  int e = leaving_[a];
  while (turn(a, b, to(e)) > 0 || turn(a, b, apex(e)) <= 0) {
    e = rotated(e);
  }
  for (int reached = to(e), across = next(e); reached != b;) {
    if (turn(a, b, reached) == 0 || edges_[across].fixed) {
      return std::nullopt;
    }
    result.push_back({edges_[across].from, to(across)});
    const int f = edges_[across].opposite;
    reached = apex(f);
    across = turn(a, b, reached) > 0 ? next(f) : previous(f);
  }
  return result;
}

}  // namespace coapt::geometry::detail
