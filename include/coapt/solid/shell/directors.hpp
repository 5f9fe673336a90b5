// The unit vector across a surface at each node, and the two angles that turn it.
#pragma once

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>
#include <cmath>
#include <vector>

#include "coapt/core/dual.hpp"
#include "coapt/core/small.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/solid/shell/layout.hpp"

namespace coapt::solid::detail {

/// The angles are the parts, along the first two axes, of the arc from the third axis to the director. They would be
/// singular at half a turn, so the axes are brought up to the director from time to time.
class Director {
 public:
  /// The first axis is the part of `first` that is perpendicular to the director.
  Director(const Vec<3>& initial, const Vec<3>& first) : initial_(initial) {
    axes_.col(2) = initial;
    axes_.col(1) = initial.cross(first).normalized();
    axes_.col(0) = axes_.col(1).cross(initial);
  }

  [[nodiscard]] const Vec<3>& initial() const { return initial_; }
  [[nodiscard]] const Mat<3>& axes() const { return axes_; }
  void set_axes(const Mat<3>& axes) { axes_ = axes; }

  /// From the initial director.
  template <class T>
  [[nodiscard]] Small<T, 3> change(const T& first, const T& second) const {
    using std::cos, std::sin, std::sqrt;
    const T square = first * first + second * second;
    T across = 1;  // sin(angle) / angle
    T along = 1;   // cos(angle) - 1
    if (square < 0.25) {
      for (int k = 7; k >= 1; --k) {
        across = 1.0 - square * across / (2.0 * k * (2 * k + 1));
        along = 1.0 - square * along / ((2.0 * k + 1) * (2 * k + 2));
      }
      along = -0.5 * square * along;
    } else {
      const T angle = sqrt(square);
      across = sin(angle) / angle;
      along = cos(angle) - 1.0;
    }
    Small<T, 3> result;
    for (int i = 0; i < 3; ++i) {
      result[i] =
          across * (axes_(i, 0) * first + axes_(i, 1) * second) + axes_(i, 2) * along + (axes_(i, 2) - initial_[i]);
    }
    return result;
  }

  /// Makes these angles the new zero.
  template <class Angles>
  void rebase(const Eigen::MatrixBase<Angles>& angles) {
    const Vec<3> axis = axes_.col(2).cross(axes_.leftCols<2>() * angles).normalized();
    const Mat<3> turned = Eigen::AngleAxisd(angles.norm(), axis) * axes_;
    axes_ = Director(turned.col(2).normalized(), turned.col(0)).axes_;
  }

 private:
  Vec<3> initial_;
  Mat<3> axes_;
};

/// The normal at each node, weighted so as to be exact on a sphere (Max 1999). Where cells face opposite ways, as at a
/// node that two leaflets share, it is the line that their normals lie closest to.
template <int Dim>
std::vector<Vec<3>> nodal_normals(const std::vector<Vec<Dim>>& points, const Layout& layout) {
  std::vector<std::vector<Vec<3>>> around(points.size());
  const auto add = [&](const auto& nodes) {
    const std::size_t n = nodes.size();
    for (std::size_t a = 0; a < n; ++a) {
      const Vec<3> ahead = points[nodes[(a + 1) % n]] - points[nodes[a]];
      const Vec<3> behind = points[nodes[(a + n - 1) % n]] - points[nodes[a]];
      around[nodes[a]].emplace_back(ahead.cross(behind) / ahead.squaredNorm() / behind.squaredNorm());
    }
  };
  std::ranges::for_each(layout.triangles, add);
  std::ranges::for_each(layout.quadrilaterals, add);
  std::vector<Vec<3>> result;
  for (const auto& normals : around) {
    Vec<3> sum = Vec<3>::Zero();
    Mat<3> spread = Mat<3>::Zero();
    for (const Vec<3>& normal : normals) {
      sum += normal;
      spread += normal.normalized() * normal.normalized().transpose();
    }
    sum.normalize();
    const bool agree = std::ranges::all_of(normals, [&](const Vec<3>& one) { return one.dot(sum) > 0.3 * one.norm(); });
    result.emplace_back(
        agree ? sum : Eigen::SelfAdjointEigenSolver<Mat<3>>().computeDirect(spread).eigenvectors().col(2).normalized());
  }
  return result;
}

}  // namespace coapt::solid::detail
