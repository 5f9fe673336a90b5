// The shape of a quadrilateral in space: its angles in a metric, and how far it is from flat.
#pragma once

#include <Eigen/Geometry>
#include <array>
#include <cmath>
#include <functional>

#include "coapt/core/config.hpp"
#include "coapt/core/types.hpp"

namespace coapt::mesh {

/// A symmetric positive definite matrix M at each place, with which vectors a and b have the product a . M b.
using Metric = std::function<Mat<3>(const Vec<3>&)>;

namespace detail {

using QuadCorners = std::array<Vec<3>, 4>;

inline Vec<3> quad_normal(const QuadCorners& x) { return (x[2] - x[0]).cross(x[3] - x[1]).normalized(); }

Mat<3> metric_at(const Metric& metric, const QuadCorners& x);

inline double angle_between(const Vec<3>& a, const Vec<3>& b) { return std::atan2(a.cross(b).norm(), a.dot(b)); }

/// The angle between the normals of the halves on either side of the diagonal from corner `from`.
double fold(const QuadCorners& x, int from);

}  // namespace detail

/// The least over the corners of 1 - |2 angle / pi - 1| (Gerbeau, Vidrascu and Frey): 1 for a rectangle, and 0 for a
/// quadrilateral that is not convex.
double angle_quality(const std::array<Vec<3>, 4>& corners, const Mat<3>& metric = Mat<3>::Identity());

/// The angle, in radians, between the normals of two halves, for the diagonal that gives the greater.
double warp(const std::array<Vec<3>, 4>& corners);

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/quads/quality.ipp"
#endif
