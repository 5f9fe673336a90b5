// Triangles in space, searched for the nearest one and for those that a segment or a ray passes through.
#pragma once

#include <array>
#include <concepts>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/core/config.hpp"
#include "coapt/geometry/box_tree.hpp"

namespace coapt::geometry {

class TriangleTree {
 public:
  using Triangle = std::array<Vec<3>, 3>;
  using Box = BoxTree<3>::Box;

  struct Hit {
    int triangle = 0;
    Vec<3> point;
    double distance = 0;
  };

  explicit TriangleTree(std::vector<Triangle> triangles) : triangles_(std::move(triangles)), tree_(boxes()) {}

  [[nodiscard]] const Box& bounds() const { return bounds_; }

  /// Twice as long as the triangle is large.
  [[nodiscard]] Vec<3> normal(int triangle) const;

  /// Among the triangles within `radius` that `keep` chooses by their numbers.
  template <std::predicate<int> Keep>
  [[nodiscard]] std::optional<Hit> nearest(const Vec<3>& x, double radius, const Keep& keep) const {
    std::optional<Hit> best;
    tree_.search({x.array() - radius, x.array() + radius}, [&](int k) {
      if (keep(k)) {
        const Vec<3> away = separation(x, k);
        if (away.norm() < (best ? best->distance : radius)) {
          best = {k, x - away, away.norm()};
        }
      }
    });
    return best;
  }

  /// Of all. There must be one, and x must be finite.
  [[nodiscard]] Hit nearest(const Vec<3>& x) const;

  [[nodiscard]] std::vector<int> within(const Vec<3>& x, double radius) const;

  /// How many more the segment passes through along their normals than against them. It must miss their edges.
  [[nodiscard]] int passages(const Vec<3>& from, const Vec<3>& to) const;

  /// The first triangle that a ray passes through along its normal. `direction` has unit length.
  [[nodiscard]] std::optional<Hit> exit(const Vec<3>& from, const Vec<3>& direction) const;

 private:
  [[nodiscard]] Vec<3> separation(const Vec<3>& x, int triangle) const;
  std::vector<Box> boxes();

  std::vector<Triangle> triangles_;
  Box bounds_;
  BoxTree<3> tree_;
};

}  // namespace coapt::geometry

#ifndef COAPT_COMPILED
#include "coapt/geometry/triangle_tree.ipp"
#endif
