// Cuts a snapshot in 3D with a plane, so that it can be drawn as a plane one.
#pragma once

#include <array>

#include "coapt/post/snapshot.hpp"

namespace coapt::driver::detail {

using Triple = std::array<double, 3>;

inline double dot(const Triple& a, const Triple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

struct Plane {
  std::array<Triple, 3> axes{};  ///< to the right, upward, and the normal
  double offset = 0;             ///< along the normal

  [[nodiscard]] Triple turn(const Triple& x) const { return {dot(axes[0], x), dot(axes[1], x), dot(axes[2], x)}; }

  void archive(Archive& archive);
};

/// Triangles from a volume, and lines from a surface. Vectors are given in the plane's axes.
post::Snapshot sliced(const post::Snapshot& whole, const Plane& plane);

double area_of(const post::Snapshot& triangles);

/// Of some planes through the middle of the nodes, the one that shows most, with its longer way to the right. A plane
/// of the axes is preferred unless a slanted one shows half as much again, which no slant does in a box.
Plane longest_section(const post::Snapshot& whole);

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/report/slice.ipp"
#endif
