// Fills an outline with triangles. Points spread from its edges in rows, each proposing its neighbours in a lattice.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "coapt/geometry/triangulation.hpp"
#include "coapt/mesh/fitted/outline.hpp"

namespace coapt::mesh::detail {

/// A mesh in the making. Some points may be unused.
template <std::size_t N>
struct Draft {
  std::vector<Vec<2>> points;
  std::vector<std::array<int, N>> cells;
  std::vector<bool> fixed;       // by point: whether it lies on the curve or the boundary
  std::vector<int> curve_nodes;  // the point of each node of the curve, or -1
  std::vector<NodePair> rim;     // the edges on the rectangle, anticlockwise
};

struct Lattice {
  int neighbours = 6;  // 6 for equilateral triangles, 4 for right ones that pair into squares
  double scale = 1;    // of the outline's sizes
  bool holes = false;
};

class Filler {
 public:
  /// `chords` join nodes of the curve: they are its segments, or stand for several.
  Filler(const Outline& outline, const std::vector<NodePair>& chords, Lattice lattice);

  /// Nothing if the chords cross.
  std::optional<Draft<3>> fill();

 private:
  int add(const Vec<2>& x) { return triangulation_.insert(x, static_cast<int>(triangulation_.points().size()) - 1); }

  std::vector<int> stops();
  void lay_rim();
  void spread(std::vector<std::complex<double>> bearings);

  const Outline* outline_;
  Lattice lattice_;
  geometry::detail::Triangulation triangulation_;
  std::vector<NodePair> chords_;  // between points
  Draft<3> draft_;
};

}  // namespace coapt::mesh::detail

#ifndef COAPT_COMPILED
#include "coapt/mesh/fitted/triangles.ipp"
#endif
