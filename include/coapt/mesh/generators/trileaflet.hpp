// The three leaflets of an arterial valve.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

#include "coapt/core/parallel.hpp"
#include "coapt/mesh/generators/patches.hpp"

namespace coapt::mesh {

/// A valve at rest in a cylinder about the z axis, which it opens towards. Its attachment is lowest at z = 0, and the
/// first leaflet lies about the x axis. All lengths but the radius are in radii.
struct Trileaflet {
  double radius = 1;
  double height = 1.4;     ///< of the commissures
  double centre = 1.2;     ///< the height of the middle of a free edge
  double opening = 0.2;    ///< its distance from the axis
  double belly = 0.4;      ///< draws the middle of a leaflet down
  double roundness = 0.1;  ///< of the hyperbola across a leaflet; a V has none

  static constexpr double sweep = 1.4;  ///< of the ellipse that the attachment follows on the unrolled cylinder

  /// Half the angle that a leaflet's attachment spans, at a share of the commissures' height.
  static double half_angle(double share);

  void check() const;

  /// On the first leaflet. `up` runs from 0 at its lowest point to 1 on its free edge, and `across` from -1 to 1.
  [[nodiscard]] Vec<3> at(double across, double up) const;
};

namespace detail {

/// Fills the strip between two rows of nodes with triangles, taking the shorter diagonal each time.
void zip(const std::vector<Vec<3>>& points, Range lower, Range upper, Connectivity<Triangle>& cells);

}  // namespace detail

/// About 6 `rows`^2 triangles, whose normals point downstream. Neighbouring leaflets share the node at their
/// commissure. Tags: `attachment` and `free_edge`.
template <std::same_as<Triangle> Cell = Triangle>
Surface<Cell> trileaflet(const Trileaflet& shape, int rows) {
  shape.check();
  require(rows >= 2, "a leaflet needs at least two rows of triangles, not {}", rows);
  std::vector<Vec<3>> points;
  std::vector<bool> attached;
  Connectivity<Triangle> cells;
  for (int leaflet = 0; leaflet < 3; ++leaflet) {
    const Eigen::AngleAxisd turn(2 * std::numbers::pi / 3 * leaflet, Vec<3>::UnitZ());
    Range last;
    for (int row = 0; row <= rows; ++row) {
      const int half =
          row < 3 ? 2 * row - row / 2 : static_cast<int>(std::lround(1 + 0.47 * row * (3.0 - 1.4 * row / rows)));
      const Range next{static_cast<int>(points.size()), static_cast<int>(points.size()) + 2 * half + 1};
      for (int k = -half; k <= half; ++k) {
        points.push_back(turn * shape.at(half > 0 ? 1.0 * k / half : 0, 1.0 * row / rows));
        attached.push_back(std::abs(k) == half);
      }
      if (row > 0) {
        detail::zip(points, last, next, cells);
      }
      last = next;
    }
  }
  Surface<Cell> apart{std::move(points), std::move(cells)};
  std::vector<Facet> attachment;
  std::vector<Facet> free_edge;
  for (const Facet facet : apart.boundary()) {
    (attached[apart.nodes(facet)[0]] && attached[apart.nodes(facet)[1]] ? attachment : free_edge).push_back(facet);
  }
  apart.tag("attachment", std::move(attachment));
  apart.tag("free_edge", std::move(free_edge));
  return welded(apart, 1e-9 * shape.radius);
}

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/generators/trileaflet.ipp"
#endif
