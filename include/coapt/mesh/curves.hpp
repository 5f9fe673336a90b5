// Curves in the plane: the meshes of beams.
#pragma once

#include <cmath>
#include <concepts>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/mesh/join.hpp"

namespace coapt::mesh {

using Curve = Mesh<Line, 2>;

/// An open curve through the points. Tags: `start` and `end`.
inline Curve polyline(std::vector<Vec<2>> points) {
  const int segments = static_cast<int>(points.size()) - 1;
  require(segments >= 1, "a curve needs at least two points");
  Connectivity<Line> cells;
  for (int i = 0; i < segments; ++i) {
    cells.push_back({i, i + 1});
  }
  Curve curve{std::move(points), std::move(cells)};
  curve.tag("start", {{.cell = 0, .side = 0}});
  curve.tag("end", {{.cell = segments - 1, .side = 1}});
  return curve;
}

/// A closed curve through the points, the last of which is joined to the first.
inline Curve polygon(std::vector<Vec<2>> points) {
  const int segments = static_cast<int>(points.size());
  require(segments >= 3, "a closed curve needs at least three points, not {}", segments);
  Connectivity<Line> cells;
  for (int i = 0; i < segments; ++i) {
    cells.push_back({i, (i + 1) % segments});
  }
  return {std::move(points), std::move(cells)};
}

/// A straight line, numbered from `from`. Its segments' length changes evenly, to `taper` times what it is at the
/// start. Tags: `start` and `end`.
inline Curve segment(const Vec<2>& from, const Vec<2>& to, int segments, double taper = 1) {
  require(segments >= 1, "a line needs at least one segment, not {}", segments);
  require_positive("the taper", taper);
  std::vector<Vec<2>> points;
  for (int i = 0; i <= segments; ++i) {
    const double lead = (1 - taper) / (1 + taper) * i * (segments - i) / segments;
    points.emplace_back(from + (to - from) * (i + lead) / segments);
  }
  return polyline(std::move(points));
}

/// The path `at(s)` from s = `from` to `to`, in segments of equal length along it. Tags: `start` and `end`.
template <std::invocable<double> Path>
Curve trace(const Path& at, double from, double to, int segments) {
  require(segments >= 1, "a path needs at least one segment, not {}", segments);
  const int samples = 64 * segments;
  const auto point = [&](double k) -> Vec<2> { return at(from + (to - from) * k / samples); };
  std::vector<double> lengths{0};
  for (int k = 0; k < samples; ++k) {
    lengths.push_back(lengths.back() + (point(k + 1) - point(k)).norm());
  }
  require_positive("the length of the path", lengths.back());
  std::vector<Vec<2>> points{at(from)};
  for (int i = 1, k = 0; i < segments; ++i) {
    const double wanted = lengths.back() * i / segments;
    while (lengths[k + 1] < wanted) {
      ++k;
    }
    points.push_back(point(k + (wanted - lengths[k]) / (lengths[k + 1] - lengths[k])));
  }
  points.emplace_back(at(to));
  return polyline(std::move(points));
}

/// A regular polygon, numbered anticlockwise from the lowest point of its circle.
inline Curve circle(const Vec<2>& centre, double radius, int segments) {
  require_positive("the radius", radius);
  std::vector<Vec<2>> points;
  for (int i = 0; i < segments; ++i) {
    const double angle = 2 * std::numbers::pi * i / segments;
    points.emplace_back(centre + radius * Vec<2>{std::sin(angle), -std::cos(angle)});
  }
  return polygon(std::move(points));
}

}  // namespace coapt::mesh
