// The surface that a new mesh is to follow, on which its nodes are put.
#pragma once

#include <array>
#include <vector>

#include "coapt/geometry/triangle_tree.hpp"
#include "coapt/mesh/quads/skin.hpp"

namespace coapt::mesh::detail {

class TrueSurface {
 public:
  explicit TrueSurface(const Skin& skin);

  [[nodiscard]] const geometry::TriangleTree& tree() const { return tree_; }

  /// The nearest point, which is sought within a few times `size` first. There only triangles count that face as
  /// `normal` does, so that a node does not jump to a neighbouring branch.
  [[nodiscard]] Vec<3> project(const Vec<3>& x, const Vec<3>& normal, double size, bool on_rim) const;

 private:
  static std::vector<std::array<Vec<3>, 3>> corners(const Skin& skin);
  [[nodiscard]] Vec<3> nearest_on_rim(const Vec<3>& x) const;

  geometry::TriangleTree tree_;
  std::vector<std::array<Vec<3>, 2>> rim_;
};

}  // namespace coapt::mesh::detail

#ifndef COAPT_COMPILED
#include "coapt/mesh/quads/true_surface.ipp"
#endif
