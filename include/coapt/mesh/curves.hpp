// Curves in the plane: the meshes of beams.
#pragma once

#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/mesh/mesh.hpp"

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

/// A straight line in equal segments, numbered from `from`. Tags: `start` and `end`.
inline Curve segment(const Vec<2>& from, const Vec<2>& to, int segments) {
  require(segments >= 1, "a line needs at least one segment, not {}", segments);
  std::vector<Vec<2>> points;
  for (int i = 0; i <= segments; ++i) {
    points.emplace_back(from + (to - from) * i / segments);
  }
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

/// Two separate curves as one mesh, the first's nodes first. Tags of the same name are merged.
inline Curve join(const Curve& first, const Curve& second) {
  auto points = first.points();
  auto cells = first.cells();
  auto tags = first.tags();
  points.insert(points.end(), second.points().begin(), second.points().end());
  for (const auto [a, b] : second.cells()) {
    cells.push_back({first.node_count() + a, first.node_count() + b});
  }
  for (const auto& [name, facets] : second.tags()) {
    for (const auto [cell, side] : facets) {
      tags[name].push_back({.cell = first.cell_count() + cell, .side = side});
    }
  }
  Curve both{std::move(points), std::move(cells)};
  for (auto& [name, facets] : tags) {
    both.tag(name, std::move(facets));
  }
  return both;
}

}  // namespace coapt::mesh
