// The bodies of what shadow.hpp declares.
#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "coapt/geometry/polygon.hpp"
#include "coapt/post/valve/shadow.hpp"

namespace coapt::post::detail {

/// It is turned by a radian, so that the edges of a regular mesh do not run along the lines that `open_area` sums.
COAPT_FUNC Eigen::Matrix<double, 2, 3> across(const Vec<3>& axis) {
  const Vec<3> normal = axis.normalized();
  const Vec<3> first = std::cos(1.0) * normal.unitOrthogonal() + std::sin(1.0) * normal.cross(normal.unitOrthogonal());
  return (Eigen::Matrix<double, 3, 2>() << first, normal.cross(first)).finished().transpose();
}

COAPT_FUNC Vec<3> least_axis(const Mat<3>& moments) {
  return Eigen::SelfAdjointEigenSolver<Mat<3>>().computeDirect(moments).eigenvectors().col(0);
}

COAPT_FUNC Window window(const std::vector<Segment>& segments, const Vec<2>& centre, bool farthest) {
  constexpr int rays = 1440;  // which cut a circle's area by 3e-6
  constexpr double turn = 2 * std::numbers::pi / rays;
  const auto direction = [](int ray) { return Vec<2>{std::cos(ray * turn), std::sin(ray * turn)}; };
  std::vector<double> reach(rays);
  for (auto [a, b] : segments) {
    if (geometry::orientation(centre, a, b) < 0) {
      std::swap(a, b);
    }
    const double from = std::atan2(a.y() - centre.y(), a.x() - centre.x());
    const double span = std::atan2(geometry::orientation(centre, a, b), (a - centre).dot(b - centre));
    for (int ray = static_cast<int>(std::ceil(from / turn)); ray * turn < from + span; ++ray) {
      const double distance =
          geometry::orientation(centre, a, b) / geometry::orientation({0, 0}, direction(ray), b - a);
      double& kept = reach[(ray + rays) % rays];
      kept = std::isfinite(distance) && (kept == 0 || farthest == (distance > kept)) ? distance : kept;
    }
  }
  Window result;
  const double radius = std::ranges::max(reach);
  for (int ray = 0; ray < rays; ++ray) {
    if (reach[ray] > 0) {
      result.corners.emplace_back(centre + reach[ray] * direction(ray));
      result.roundness += std::pow(reach[ray] / radius, 2) / rays;
    }
  }
  return result;
}

/// The edges across which the number of triangles over a point changes, from their lower node to their higher one,
/// with how many more lie on the left. Those are the free edges and the folds.
inline std::map<std::pair<int, int>, int> silhouette(const Nodal<2>& points,
                                                     const std::vector<std::array<int, 3>>& triangles) {
  std::vector<std::pair<std::pair<int, int>, int>> all;
  for (const auto& nodes : triangles) {
    const int sign =
        geometry::orientation(points.col(nodes[0]), points.col(nodes[1]), points.col(nodes[2])) > 0 ? 1 : -1;
    for (int k = 0; k < 3; ++k) {
      all.emplace_back(std::minmax(nodes[k], nodes[(k + 1) % 3]), nodes[k] < nodes[(k + 1) % 3] ? sign : -sign);
    }
  }
  std::ranges::sort(all);
  std::map<std::pair<int, int>, int> edges;
  for (const auto& [edge, sign] : all) {
    edges[edge] += sign;
    if (edges[edge] == 0) {
      edges.erase(edge);
    }
  }
  return edges;
}

/// Each of many parallel lines is measured exactly.
COAPT_FUNC double open_area(const Window& window, const Nodal<2>& points,
                            const std::vector<std::array<int, 3>>& triangles) {
  constexpr int lines = 1024;
  if (window.corners.size() < 3) {
    return 0;
  }
  const auto [low, high] = std::ranges::minmax(window.corners, {}, [](const Vec<2>& x) { return x.y(); });
  const double spacing = (high.y() - low.y()) / lines;
  struct Crossing {
    double x;
    int inside;  // the change in the window's count
    int hidden;  // and in the triangles'
  };
  std::vector<std::vector<Crossing>> crossings(lines);
  const auto add = [&, bottom = low.y()](const Vec<2>& a, const Vec<2>& b, int inside, int hidden) {
    const auto line_above = [&](double y) {
      return static_cast<int>(std::clamp(std::ceil((y - bottom) / spacing - 0.5), 0.0, 1.0 * lines));
    };
    const int sign = b.y() < a.y() ? 1 : -1;
    for (int line = line_above(std::min(a.y(), b.y())); line < line_above(std::max(a.y(), b.y())); ++line) {
      const double share = (bottom + (line + 0.5) * spacing - a.y()) / (b.y() - a.y());
      crossings[line].push_back({std::lerp(a.x(), b.x(), share), sign * inside, sign * hidden});
    }
  };
  for (std::size_t k = 0; k < window.corners.size(); ++k) {
    add(window.corners[k], window.corners[(k + 1) % window.corners.size()], 1, 0);
  }
  for (const auto& [edge, count] : silhouette(points, triangles)) {
    add(points.col(edge.first), points.col(edge.second), 0, count);
  }
  double length = 0;
  for (auto& line : crossings) {
    std::ranges::sort(line, {}, &Crossing::x);
    Crossing sum{};
    for (const Crossing& next : line) {
      length += sum.inside > 0 && sum.hidden == 0 ? next.x - sum.x : 0;
      sum = {next.x, sum.inside + next.inside, sum.hidden + next.hidden};
    }
  }
  return length * spacing;
}

}  // namespace coapt::post::detail
