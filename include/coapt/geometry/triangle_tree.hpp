// Triangles in space, searched for the nearest one and for those that a segment or a ray passes through.
#pragma once

#include <optional>
#include <vector>

#include "coapt/core/config.hpp"
#include "coapt/geometry/face_tree.hpp"

namespace coapt::geometry {

class TriangleTree : public detail::FaceTree<3> {
 public:
  using Triangle = detail::Face<3>;
  using Hit = detail::Hit<3>;

  using FaceTree::FaceTree;
  using FaceTree::nearest;

  /// Of all. There must be one, and x must be finite.
  [[nodiscard]] Hit nearest(const Vec<3>& x) const;

  [[nodiscard]] std::vector<int> within(const Vec<3>& x, double radius) const;

  /// How many more the segment passes through along their normals than against them. It must miss their edges.
  [[nodiscard]] int passages(const Vec<3>& from, const Vec<3>& to) const;

  /// The first triangle that a ray passes through along its normal. `direction` has unit length.
  [[nodiscard]] std::optional<Hit> exit(const Vec<3>& from, const Vec<3>& direction) const;
};

}  // namespace coapt::geometry

#ifndef COAPT_COMPILED
#include "coapt/geometry/triangle_tree.ipp"
#endif
