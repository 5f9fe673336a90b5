// Curves in the plane: the meshes of beams.
#pragma once

#include <concepts>
#include <utility>
#include <vector>

#include "coapt/mesh/editing/join.hpp"

namespace coapt::mesh {

using Curve = Mesh<Line, 2>;

/// An open curve through the points. Tags: `start` and `end`.
Curve polyline(std::vector<Vec<2>> points);

/// A closed curve through the points, the last of which is joined to the first.
Curve polygon(std::vector<Vec<2>> points);

/// A straight line, numbered from `from`. Its segments' length changes evenly, to `taper` times what it is at the
/// start. Tags: `start` and `end`.
Curve segment(const Vec<2>& from, const Vec<2>& to, int segments, double taper = 1);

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
Curve circle(const Vec<2>& centre, double radius, int segments);

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/generators/curves.ipp"
#endif
