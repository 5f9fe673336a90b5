// The size and the shape of a file's cells.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

#include "coapt/formats/data/points.hpp"
#include "coapt/formats/data/sides.hpp"

namespace coapt::io::detail {

/// The normal of a polygon, as long as its area.
inline Point area_vector(std::span<const Point> points, std::span<const int> corners) {
  const Point& first = points[corners[0]];
  Point sum{};
  for (std::size_t a = 2; a < corners.size(); ++a) {
    const Point part = cross(between(first, points[corners[a - 1]]), between(first, points[corners[a]]));
    sum = {sum[0] + part[0] / 2, sum[1] + part[1] / 2, sum[2] + part[2] / 2};
  }
  return sum;
}

/// Length, area or volume. A volume is negative if the cell is inside out.
inline double cell_measure(std::span<const Point> points, const Cells& cells, int cell) {
  const auto corners = cells[cell];
  if (cells.dim(cell) < 3) {
    return cells.dim(cell) == 2 ? length(area_vector(points, corners))
                                : distance(points[corners.front()], points[corners.back()]);
  }
  double volume = 0;
  for (int number = 0; number < side_count(cells, cell); ++number) {
    const Side side(cells, cell, number);
    volume += dot(between(points[corners[0]], centre(points, side.corners())), area_vector(points, side.corners())) / 3;
  }
  return volume;
}

/// From x to a point, a line or a convex polygon.
inline double distance_to(std::span<const Point> points, std::span<const int> corners, const Point& x) {
  const Point normal = corners.size() > 2 ? unit(area_vector(points, corners)) : Point{};
  bool above = length(normal) > 0;
  double least = HUGE_VAL;
  for (std::size_t a = 0; a < corners.size(); ++a) {
    const Point edge = between(points[corners[a]], points[corners[(a + 1) % corners.size()]]);
    const Point way = between(points[corners[a]], x);
    const double share = length(edge) > 0 ? std::clamp(dot(way, edge) / dot(edge, edge), 0.0, 1.0) : 0;
    least = std::min(least, distance({share * edge[0], share * edge[1], share * edge[2]}, way));
    above = above && dot(cross(edge, way), normal) >= 0;
  }
  return above ? std::abs(dot(normal, between(points[corners[0]], x))) : least;
}

/// For each corner at which three edges meet, their other ends in right-handed order.
inline std::span<const std::array<int, 3>> corner_frames(CellShape shape) {
  using Frame = std::array<int, 3>;
  static constexpr std::array<Frame, 4> tetrahedron{{{1, 2, 3}, {2, 0, 3}, {0, 1, 3}, {0, 2, 1}}};
  static constexpr std::array<Frame, 4> pyramid{{{1, 3, 4}, {2, 0, 4}, {3, 1, 4}, {0, 2, 4}}};
  static constexpr std::array<Frame, 6> wedge{{{1, 2, 3}, {2, 0, 4}, {0, 1, 5}, {5, 4, 0}, {3, 5, 1}, {4, 3, 2}}};
  static constexpr std::array<Frame, 8> hexahedron{
      {{1, 3, 4}, {2, 0, 5}, {3, 1, 6}, {0, 2, 7}, {7, 5, 0}, {4, 6, 1}, {5, 7, 2}, {6, 4, 3}}};
  switch (shape) {
    case CellShape::tetrahedron:
      return tetrahedron;
    case CellShape::pyramid:
      return pyramid;
    case CellShape::wedge:
      return wedge;
    case CellShape::hexahedron:
      return hexahedron;
    default:
      return {};
  }
}

/// The scaled Jacobian: at the worst corner, what unit vectors along the edges span, over what they span in a regular
/// cell. It is 1 at best, 0 for a flat cell and negative for one that is not convex, whichever way the cell is turned.
inline double cell_quality(std::span<const Point> points, const Cells& cells, int cell) {
  const auto corners = cells[cell];
  const std::size_t size = corners.size();
  const auto edge = [&](std::size_t from, std::size_t to) {
    return unit(between(points[corners[from]], points[corners[to]]));
  };
  double worst = 1;
  if (cells.dim(cell) == 1) {
    return length(edge(0, 1));
  }
  if (cells.dim(cell) == 2) {
    const Point normal = unit(area_vector(points, corners));
    const double regular = std::sin(2 * std::numbers::pi / static_cast<double>(size));
    for (std::size_t a = 0; a < size; ++a) {
      worst = std::min(worst, dot(normal, cross(edge(a, (a + 1) % size), edge(a, (a + size - 1) % size))) / regular);
    }
    return worst;
  }
  const CellShape shape = cells.shape(cell);
  const double regular = shape == CellShape::hexahedron ? 1 : std::sqrt(shape == CellShape::wedge ? 0.75 : 0.5);
  const double sign = cell_measure(points, cells, cell) < 0 ? -1 : 1;
  for (std::size_t a = 0; const auto& [first, second, third] : corner_frames(shape)) {
    worst = std::min(worst, sign * dot(cross(edge(a, first), edge(a, second)), edge(a, third)) / regular);
    ++a;
  }
  return worst;
}

}  // namespace coapt::io::detail
