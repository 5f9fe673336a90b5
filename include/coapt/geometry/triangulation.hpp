// A constrained Delaunay triangulation of points in the plane, built by flipping edges.
// Only exact orientations decide whether a flip is allowed, so round-off can cost quality but never validity.
#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <deque>
#include <optional>
#include <random>
#include <vector>

#include "coapt/geometry/polygon.hpp"
#include "coapt/geometry/predicates.hpp"

namespace coapt::geometry::detail {

/// Edge 3 t + i runs from corner i of triangle t to the next, anticlockwise.
class Triangulation {
 public:
  /// The first points are the corners of a frame round the box.
  static constexpr int frame = 4;

  explicit Triangulation(const Eigen::AlignedBox2d& box);

  [[nodiscard]] const std::vector<Vec<2>>& points() const { return points_; }

  /// Adds a point that lies on no other and on no fixed edge, searching from the point `near`. Returns its number.
  int insert(const Vec<2>& x, int near);

  /// Makes ab an edge that is never flipped. Fails if a point or a fixed edge is in the way.
  [[nodiscard]] bool fix(int a, int b);

  /// Keeps the triangles that can be reached from the left of the edge ab without crossing a fixed one.
  void keep(int a, int b);

  /// Whether x lies in a kept triangle, `radius` from every point that it sees, and not flat against a fixed edge.
  [[nodiscard]] bool has_room(const Vec<2>& x, double radius, int near);

  /// Moves the points, which must invert no triangle, and makes the triangulation Delaunay again.
  void move_to(std::vector<Vec<2>> points);

  void legalize();

  /// Those that are kept.
  [[nodiscard]] std::vector<std::array<int, 3>> triangles() const;

 private:
  struct Edge {
    int from = 0;
    int opposite = -1;
    bool fixed = false;
  };

  static int next(int e) { return e % 3 == 2 ? e - 2 : e + 1; }
  static int previous(int e) { return next(next(e)); }
  [[nodiscard]] int to(int e) const { return edges_[next(e)].from; }
  [[nodiscard]] int apex(int e) const { return edges_[previous(e)].from; }
  [[nodiscard]] int turn(int a, int b, int c) const { return side(points_[a], points_[b], points_[c]); }
  /// The next edge anticlockwise round the start of e.
  [[nodiscard]] int rotated(int e) const { return edges_[previous(e)].opposite; }

  [[nodiscard]] int find(int a, int b) const;
  void grow(bool kept);
  void write(int t, const std::array<int, 3>& corners, const std::array<Edge, 2>& outer);
  void join(int e, int f);
  int locate(const Vec<2>& x, int near);
  [[nodiscard]] bool encircles(int e, const Vec<2>& x) const;
  [[nodiscard]] bool flippable(int e) const;
  void flip(int e);
  void legalize(std::vector<int> suspects);
  [[nodiscard]] std::optional<std::deque<std::array<int, 2>>> crossed(int a, int b) const;

  std::vector<Vec<2>> points_;
  std::vector<int> leaving_;  // an edge from each point
  std::vector<Edge> edges_;
  std::vector<bool> kept_;
  std::minstd_rand random_;
};

}  // namespace coapt::geometry::detail

#ifndef COAPT_COMPILED
#include "coapt/geometry/triangulation.ipp"
#endif
