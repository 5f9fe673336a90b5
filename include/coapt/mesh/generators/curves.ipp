// The bodies of what curves.hpp declares.
#pragma once

#include <cmath>
#include <numbers>

#include "coapt/mesh/generators/curves.hpp"

namespace coapt::mesh {

COAPT_FUNC Curve polyline(std::vector<Vec<2>> points) {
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

COAPT_FUNC Curve polygon(std::vector<Vec<2>> points) {
  const int segments = static_cast<int>(points.size());
  require(segments >= 3, "a closed curve needs at least three points, not {}", segments);
  Connectivity<Line> cells;
  for (int i = 0; i < segments; ++i) {
    cells.push_back({i, (i + 1) % segments});
  }
  return {std::move(points), std::move(cells)};
}

COAPT_FUNC Curve segment(const Vec<2>& from, const Vec<2>& to, int segments, double taper) {
  require(segments >= 1, "a line needs at least one segment, not {}", segments);
  require_positive("the taper", taper);
  std::vector<Vec<2>> points;
  for (int i = 0; i <= segments; ++i) {
    const double lead = (1 - taper) / (1 + taper) * i * (segments - i) / segments;
    points.emplace_back(from + (to - from) * (i + lead) / segments);
  }
  return polyline(std::move(points));
}

COAPT_FUNC Curve circle(const Vec<2>& centre, double radius, int segments) {
  require_positive("the radius", radius);
  std::vector<Vec<2>> points;
  for (int i = 0; i < segments; ++i) {
    const double angle = 2 * std::numbers::pi * i / segments;
    points.emplace_back(centre + radius * Vec<2>{std::sin(angle), -std::cos(angle)});
  }
  return polygon(std::move(points));
}

}  // namespace coapt::mesh
