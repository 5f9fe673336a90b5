// The surface that a new mesh is to follow, on which its nodes are put.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "coapt/geometry/triangle_tree.hpp"
#include "coapt/mesh/quads/skin.hpp"

namespace coapt::mesh::detail {

class TrueSurface {
 public:
  explicit TrueSurface(const Skin& skin) : tree_(corners(skin)) {
    for (const Facet facet : boundary_facets<Triangle>(skin.triangles)) {
      const auto [from, to] = facet_nodes<Triangle>(skin.triangles, facet);
      rim_.push_back({skin.points[from], skin.points[to]});
    }
  }

  [[nodiscard]] const geometry::TriangleTree& tree() const { return tree_; }

  /// The nearest point, which is sought within a few times `size` first. There only triangles count that face as
  /// `normal` does, so that a node does not jump to a neighbouring branch.
  [[nodiscard]] Vec<3> project(const Vec<3>& x, const Vec<3>& normal, double size, bool on_rim) const {
    if (on_rim) {
      return nearest_on_rim(x);
    }
    const auto facing = [&](int triangle) { return tree_.normal(triangle).dot(normal) > 0; };
    for (const double share : {0.03, 0.12, 0.5, 2.0}) {
      if (const auto hit = tree_.nearest(x, share * size, facing)) {
        return hit->point;
      }
    }
    return tree_.nearest(x).point;
  }

 private:
  static std::vector<std::array<Vec<3>, 3>> corners(const Skin& skin) {
    std::vector<std::array<Vec<3>, 3>> all;
    for (int triangle = 0; triangle < skin.size(); ++triangle) {
      all.push_back(skin.corners(triangle));
    }
    return all;
  }

  [[nodiscard]] Vec<3> nearest_on_rim(const Vec<3>& x) const {
    Vec<3> best = x;
    double least = std::numeric_limits<double>::infinity();
    for (const auto& [from, to] : rim_) {
      const Vec<3> edge = to - from;
      const double along = (x - from).dot(edge);
      const Vec<3> foot = from + (along > 0 ? std::min(1.0, along / edge.squaredNorm()) : 0) * edge;
      if (const double square = (foot - x).squaredNorm(); square < least) {
        least = square;
        best = foot;
      }
    }
    return best;
  }

  geometry::TriangleTree tree_;
  std::vector<std::array<Vec<3>, 2>> rim_;
};

}  // namespace coapt::mesh::detail
