// Triangles in space that need not yet be a valid mesh: their measures, their neighbours and their rims.
#pragma once

#include <Eigen/Geometry>
#include <array>
#include <map>
#include <numbers>
#include <vector>

#include "coapt/core/types.hpp"
#include "coapt/mesh/topology.hpp"

namespace coapt::mesh::detail {

/// The nodes of a closed path, in order.
using Loop = std::vector<int>;

struct Skin {
  std::vector<Vec<3>> points;
  Connectivity<Triangle> triangles;

  [[nodiscard]] int size() const { return static_cast<int>(triangles.size()); }

  [[nodiscard]] std::array<Vec<3>, 3> corners(int triangle) const;

  /// The normal, as long as the triangle is large.
  [[nodiscard]] Vec<3> area(int triangle) const;

  [[nodiscard]] double area() const;
  [[nodiscard]] std::vector<Vec<3>> places(const Loop& loop) const;
  int add(const Vec<3>& x);

  /// Drops the marked triangles, and then the points that no triangle uses.
  void drop(const std::vector<bool>& marked);
};

/// For each side of each triangle, the triangle beyond it, or -1.
using Beyond = std::vector<std::array<int, 3>>;

Beyond triangles_beyond(const Connectivity<Triangle>& triangles);

/// Joins directed edges into loops, none of which passes a node twice.
std::vector<Loop> chain(std::multimap<int, int> edges);

/// The loops of free edges. Each turns as triangles that closed it would.
std::vector<Loop> rims(const Connectivity<Triangle>& triangles);

/// What a loop encloses.
struct Opening {
  Vec<3> centre = Vec<3>::Zero();
  Vec<3> normal = Vec<3>::Zero();  ///< of unit length
  double area = 0;                 ///< as seen along the normal
  double perimeter = 0;

  explicit Opening(const std::vector<Vec<3>>& loop);

  /// Of the circle with the same area.
  [[nodiscard]] double radius() const { return std::sqrt(area / std::numbers::pi); }

  /// Whether it is narrower than an ellipse of about 20 to 1.
  [[nodiscard]] bool is_slit() const { return area <= 0.01 * perimeter * perimeter; }
};

/// Closes a rim by triangles round its centre.
void close_by_fan(Skin& skin, const Loop& rim);

/// With each rim closed by a fan. It is negative if the normals point inwards.
double enclosed_volume(Skin skin);

}  // namespace coapt::mesh::detail

#ifndef COAPT_COMPILED
#include "coapt/mesh/quads/skin.ipp"
#endif
