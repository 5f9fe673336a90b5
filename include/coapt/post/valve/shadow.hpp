// What leaflets hide of an opening, as seen along an axis.
#pragma once

#include <array>
#include <vector>

#include "coapt/core/types.hpp"

namespace coapt::post::detail {

using Segment = std::array<Vec<2>, 2>;

/// Takes points to the plane across an axis.
Eigen::Matrix<double, 2, 3> across(const Vec<3>& axis);

/// The eigenvector of the least eigenvalue.
Vec<3> least_axis(const Mat<3>& moments);

/// A polygon that is seen whole from a centre.
struct Window {
  std::vector<Vec<2>> corners;  ///< anticlockwise
  /// The area between the centre and the segments that it was made from, over that of the circle around them all.
  double roundness = 0;
};

/// Through the nearest of the segments in each direction from the centre, or through the `farthest`. It goes straight
/// across where there is none.
Window window(const std::vector<Segment>& segments, const Vec<2>& centre, bool farthest);

/// The area of a window that no triangle covers.
double open_area(const Window& window, const Nodal<2>& points, const std::vector<std::array<int, 3>>& triangles);

}  // namespace coapt::post::detail

#ifndef COAPT_COMPILED
#include "coapt/post/valve/shadow.ipp"
#endif
