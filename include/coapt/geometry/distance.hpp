// The distance from a point to a segment or a triangle, and between two segments.
#pragma once

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <algorithm>

#include "coapt/core/config.hpp"
#include "coapt/core/dual.hpp"

namespace coapt::geometry::detail {

/// The corners of two simplices, one after the other: a point and a segment in 2D, and in 3D a point and a triangle or
/// two segments.
template <int Dim>
using Corners = Eigen::Matrix<double, Dim, Dim + 1>;

/// The nearest points of the two.
template <int Dim>
struct Nearest {
  Vec<Dim + 1> weights;  ///< of the corners: they sum to 1 on the first simplex, and to -1 on the second
  Vec<Dim> separation;   ///< from the second point to the first

  [[nodiscard]] double distance() const { return separation.norm(); }
};

/// Of corner `point` and the segment between two others.
template <int Dim>
Nearest<Dim> nearest_on_segment(const Corners<Dim>& x, int point, int from, int to) {
  const Vec<Dim> edge = x.col(to) - x.col(from);
  const Vec<Dim> offset = x.col(point) - x.col(from);
  const double along = offset.dot(edge) > 0 ? std::min(1.0, offset.dot(edge) / edge.squaredNorm()) : 0;
  Nearest<Dim> result{Vec<Dim + 1>::Unit(point), offset - along * edge};
  result.weights[from] -= 1 - along;
  result.weights[to] -= along;
  return result;
}

/// The first simplex has `first` corners.
inline Nearest<2> nearest(const Corners<2>& x, int /*first*/) { return nearest_on_segment<2>(x, 0, 1, 2); }

Nearest<3> nearest(const Corners<3>& x, int first);

/// With its derivatives by the corners, one after the other. The nearest points slide as the corners move, which leaves
/// the gradient as it is and takes a Schur complement from the Hessian.
template <int Dim>
Dual<Dim*(Dim + 1)> distance(const Corners<Dim>& x, const Nearest<Dim>& nearest) {
  constexpr int size = Dim * (Dim + 1);
  const auto& [weights, separation] = nearest;
  Eigen::Matrix<double, Dim + 1, Dim - 1> slides = Eigen::Matrix<double, Dim + 1, Dim - 1>::Zero();
  int count = 0;
  for (int a = 0; a < Dim; ++a) {
    for (int b = a + 1; b <= Dim; ++b) {
      if (weights[a] * weights[b] > 0) {
        slides.col(count++) = Vec<Dim + 1>::Unit(b) - Vec<Dim + 1>::Unit(a);
        break;
      }
    }
  }
  const Eigen::Matrix<double, Dim, Dim - 1> tangents = x * slides;
  Mat<Dim - 1> metric = tangents.transpose() * tangents;
  for (int k = count; k < Dim - 1; ++k) {
    metric(k, k) = 1;
  }
  Dual<size> half = separation.squaredNorm() / 2;
  Eigen::Matrix<double, size, Dim - 1> mixed;
  for (int a = 0; a <= Dim; ++a) {
    half.gradient.template segment<Dim>(Dim * a) = weights[a] * separation;
    mixed.template middleRows<Dim>(Dim * a) = separation * slides.row(a) + weights[a] * tangents;
    for (int b = 0; b <= Dim; ++b) {
      half.hessian.template block<Dim, Dim>(Dim * a, Dim * b).diagonal().setConstant(weights[a] * weights[b]);
    }
  }
  half.hessian -= (mixed * metric.inverse()).eval().lazyProduct(mixed.transpose());
  const double length = nearest.distance();
  return half.chain(length, 1 / length, -1 / (length * length * length));
}

/// For how much of the straight way `x + t way`, up to `limit`, the two simplices are sure to stay more than `least`
/// apart. Each step goes as far as a plane still parts them by that much, so the answer errs on the safe side only.
template <int Dim>
double safe_share(const Corners<Dim>& x, const Corners<Dim>& way, int first, double least, double limit = 1) {
  double share = 0;
  for (int step = 0; step < 100; ++step) {
    const Corners<Dim> now = x + share * way;
    const Vec<Dim> separation = nearest(now, first).separation;
    if (!(separation.norm() > 1.1 * least)) {
      break;
    }
    const Vec<Dim + 1> heights = now.transpose() * separation.normalized();
    const Vec<Dim + 1> rates = way.transpose() * separation.normalized();
    double stride = limit - share;
    for (int a = 0; a < first; ++a) {
      for (int b = first; b <= Dim; ++b) {
        const double room = heights[a] - heights[b] - least;
        if (room < stride * (rates[b] - rates[a]) || room <= 0) {
          stride = room > 0 ? room / (rates[b] - rates[a]) : 0;
        }
      }
    }
    if (stride == limit - share) {
      return limit;
    }
    share += stride;
  }
  return share;
}

}  // namespace coapt::geometry::detail

#ifndef COAPT_COMPILED
#include "coapt/geometry/distance.ipp"
#endif
