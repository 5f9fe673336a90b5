// Finds the stretches of a curve in each triangle of a mesh.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <vector>

#include "coapt/geometry/box_tree.hpp"
#include "coapt/geometry/polygon.hpp"
#include "coapt/geometry/predicates.hpp"
#include "coapt/interface/sealed/regions.hpp"
#include "coapt/solid/any_structure.hpp"
#include "coapt/solid/stop.hpp"

namespace coapt::interfaces::detail {

struct Segment {
  Vec<2> from;
  Vec<2> to;
  std::array<int, 2> nodes{};  ///< of the structure, which its ends move with
  int next = -1;               ///< the segment that goes on from it

  [[nodiscard]] Vec<2> at(double fraction) const { return from + fraction * (to - from); }
};

/// The stretch of a segment in one cell.
struct Chord {
  int segment = 0;
  std::array<int, 2> sides{-1, -1};  ///< of the cell, by which it enters and leaves; -1 at an end of the segment
  std::array<double, 2> span{0, 1};  ///< along the segment
  std::array<int, 2> pieces{};       ///< to its left and to its right, once the cell is split
};

/// The curve is taken as moved by a vanishing amount, and every decision is exact. So it passes through no vertex
/// and along no edge, however it lies; such places leave chords of no length and pieces of no area.
class Cutter {
 public:
  explicit Cutter(const Mesh<Triangle>& mesh)
      : mesh_(&mesh),
        tree_(boxes(mesh)),
        around_(mesh::detail::cells_around(mesh.cells(), mesh.node_count())),
        across_(mesh::detail::facets_across<Triangle>(mesh.cells())) {}
  explicit Cutter(const Mesh<Triangle>&&) = delete;

  [[nodiscard]] const Mesh<Triangle>& mesh() const { return *mesh_; }
  [[nodiscard]] const std::vector<int>& cells_around(int node) const { return around_[node]; }
  /// The same edge as a side of the other cell; none on the boundary.
  [[nodiscard]] std::optional<mesh::Facet> across(mesh::Facet facet) const { return across_[facet.cell][facet.side]; }

  /// The segments of a curve whose nodes are at `points`. An end that is within `reach(node, size of the cell)` of the
  /// boundary is led out through it, so that nothing passes between the two.
  template <std::invocable<int, double> Reach>
  [[nodiscard]] std::vector<Segment> segments(const mesh::Curve& curve, const Nodal<2>& points,
                                              const Reach& reach) const {
    std::vector<int> leaving(curve.node_count(), -1);
    for (int cell = 0; cell < curve.cell_count(); ++cell) {
      leaving[curve.cells()[cell][0]] = cell;
    }
    std::vector<Segment> result;
    for (const auto& nodes : curve.cells()) {
      result.push_back({points.col(nodes[0]), points.col(nodes[1]), nodes, leaving[nodes[1]]});
    }
    for (const auto [cell, side] : curve.boundary()) {
      const int node = curve.cells()[cell][side];
      const auto beyond = way_out(points.col(node), [&](double size) { return reach(node, size); });
      if (beyond && side == 0) {
        result.push_back({*beyond, points.col(node), {node, node}, cell});
      } else if (beyond) {
        result[cell].next = static_cast<int>(result.size());
        result.push_back({points.col(node), *beyond, {node, node}, -1});
      }
    }
    return result;
  }

  /// The same for a structure under a displacement. A held end may miss the boundary by a quarter of a cell, and a
  /// free one by the clearance of a stop. Not so if the other end stands on that stop: the pocket would glue it down.
  [[nodiscard]] std::vector<Segment> segments(const solid::StructureView<2>& structure,
                                              const Vector& displacement) const {
    const Nodal<2> points = structure.positions(displacement);
    Vector clearances = Vector::Zero(points.cols());
    for (const auto& stop : structure.stops()) {
      for (const auto& chain : chains(structure.curve(), std::vector<bool>(points.cols()))) {
        if (const bool first = stop.touches(points.col(chain.front()));
            first != stop.touches(points.col(chain.back()))) {
          clearances[first ? chain.front() : chain.back()] = stop.clearance;
        }
      }
    }
    return segments(structure.curve(), points, [&](int node, double size) {
      return std::max(clearances[node], (structure.is_fixed(node) ? 0.25 : 1e-6) * size);
    });
  }

  /// By cell. The cost follows the segments, not the mesh.
  [[nodiscard]] std::map<int, std::vector<Chord>> chords(const std::vector<Segment>& segments) const {
    std::map<int, std::vector<Chord>> result;
    for (int k = 0; k < std::ssize(segments); ++k) {
      const Segment& segment = segments[k];
      tree_.search({segment.from.cwiseMin(segment.to), segment.from.cwiseMax(segment.to)}, [&](int cell) {
        if (auto found = clip(cell, segment)) {
          found->segment = k;
          result[cell].push_back(*found);
        }
      });
    }
    return result;
  }

 private:
  static std::vector<Eigen::AlignedBox2d> boxes(const Mesh<Triangle>& mesh) {
    std::vector<Eigen::AlignedBox2d> result;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      result.push_back(mesh.map(cell).bounds());
    }
    return result;
  }

  /// A point just outside the nearest edge of the boundary, if that is within reach of x.
  template <std::invocable<double> Reach>
  [[nodiscard]] std::optional<Vec<2>> way_out(const Vec<2>& x, const Reach& reach) const {
    std::optional<Vec<2>> result;
    double nearest = std::numeric_limits<double>::infinity();
    double size = 0;
    const auto consider = [&](int cell) {
      size = std::max(size, mesh_->map(cell).size());
      for (int side = 0; side < 3; ++side) {
        const auto edge = mesh_->map(mesh::Facet{cell, side});
        const Vec<2> foot = edge({geometry::nearest_fraction(edge.corners[0], edge.corners[1], x)});
        const double gap = (foot - x).norm();
        if (!across_[cell][side] && gap < nearest && gap <= reach(mesh_->map(cell).size())) {
          nearest = gap;
          result = foot + (gap / edge.normal().norm() + 0.01) * edge.normal();
        }
      }
    };
    tree_.search({x, x}, consider);
    const Vec<2> margin = Vec<2>::Constant(size > 0 ? reach(size) : 0);
    tree_.search({x - margin, x + margin}, consider);
    return result;
  }

  [[nodiscard]] std::optional<Chord> clip(int cell, const Segment& segment) const {
    Chord chord;
    bool starts_inside = true;
    for (int side = 0; side < 3; ++side) {
      const auto [first, second] = mesh_->nodes(mesh::Facet{cell, side});
      const Vec<2>& a = mesh_->points()[first];
      const Vec<2>& b = mesh_->points()[second];
      const int start = geometry::detail::nudged_side(a, b, segment.from);
      starts_inside = starts_inside && start > 0;
      if (start != geometry::detail::nudged_side(a, b, segment.to) &&
          geometry::detail::nudged_side(segment.from, segment.to, a, -1) !=
              geometry::detail::nudged_side(segment.from, segment.to, b, -1)) {
        const int end = start > 0 ? 1 : 0;
        chord.sides[end] = side;
        chord.span[end] = first < second ? crossing(a, b, segment) : crossing(b, a, segment);
      }
    }
    return starts_inside || chord.sides[0] >= 0 ? std::optional(chord) : std::nullopt;
  }

  /// How far along a segment it crosses the edge ab. If the two are all but parallel, anywhere beside the edge will do.
  static double crossing(const Vec<2>& a, const Vec<2>& b, const Segment& segment) {
    const double before = std::abs(geometry::orientation(a, b, segment.from));
    const double after = std::abs(geometry::orientation(a, b, segment.to));
    const double first = geometry::nearest_fraction(segment.from, segment.to, a);
    const double second = geometry::nearest_fraction(segment.from, segment.to, b);
    return std::clamp(before > 0 ? before / (before + after) : 0, std::min(first, second), std::max(first, second));
  }

  const Mesh<Triangle>* mesh_;
  geometry::BoxTree<2> tree_;
  std::vector<std::vector<int>> around_;
  mesh::detail::Across<Triangle> across_;
};

}  // namespace coapt::interfaces::detail
