// What a fitted mesh must follow: a rectangle, the curves in it, and the size of cells that they call for.
#pragma once

#include <cmath>
#include <vector>

#include "coapt/geometry/box_tree.hpp"
#include "coapt/geometry/polygon.hpp"
#include "coapt/mesh/generators/curves.hpp"

namespace coapt::mesh::detail {

class Outline {
 public:
  /// Cells are as long as the segments near them, and change by `grading` times the distance until they reach `far`.
  Outline(const Vec<2>& low, const Vec<2>& high, const Curve& curve, double far, double grading);

  [[nodiscard]] const Eigen::AlignedBox2d& box() const { return box_; }
  [[nodiscard]] const Curve& curve() const { return *curve_; }

  /// Sides and corners are numbered anticlockwise from the bottom left.
  [[nodiscard]] Vec<2> corner(int k) const;
  [[nodiscard]] bool on_side(const Vec<2>& x, int side) const {
    return std::abs((x - corner(side))[1 - side % 2]) <= slack();
  }
  [[nodiscard]] bool on_boundary(const Vec<2>& x) const {
    return on_side(x, 0) || on_side(x, 1) || on_side(x, 2) || on_side(x, 3);
  }

  [[nodiscard]] double size(const Vec<2>& x) const;

  /// The points strictly between a and b that are about `scale` times the size apart.
  [[nodiscard]] std::vector<Vec<2>> divide(const Vec<2>& a, const Vec<2>& b, double scale) const;

 private:
  [[nodiscard]] double slack() const;
  static std::vector<Eigen::AlignedBox2d> segment_boxes(const Curve& curve);
  void check(int segment) const;
  [[nodiscard]] bool collide(NodePair first, NodePair second) const;

  Eigen::AlignedBox2d box_;
  const Curve* curve_;
  geometry::BoxTree<2> tree_;
  double far_;
  double grading_;
  double reach_ = 0;  // beyond which no segment bears on the size
};

}  // namespace coapt::mesh::detail

#ifndef COAPT_COMPILED
#include "coapt/mesh/fitted/outline.ipp"
#endif
