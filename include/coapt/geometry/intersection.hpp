// Whether segments and triangles in space meet, answered without round-off.
#pragma once

#include <Eigen/Geometry>
#include <array>

#include "coapt/core/config.hpp"
#include "coapt/core/types.hpp"

namespace coapt::geometry::detail {

/// 1 if d lies on the side of the plane from which abc runs anticlockwise, -1 if on the other, and 0 if in it.
int side(const Vec<3>& a, const Vec<3>& b, const Vec<3>& c, const Vec<3>& d);

/// Whether the segment pq has a point in common with a triangle.
bool meet(const Vec<3>& p, const Vec<3>& q, const std::array<Vec<3>, 3>& triangle);

/// Whether the triangle abd lies folded flat onto abc.
bool folded(const Vec<3>& a, const Vec<3>& b, const Vec<3>& c, const Vec<3>& d);

}  // namespace coapt::geometry::detail

#ifndef COAPT_COMPILED
#include "coapt/geometry/intersection.ipp"
#endif
