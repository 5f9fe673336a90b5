// The few points that stand for the mass of a rigid body.
#pragma once

#include <Eigen/Cholesky>
#include <cmath>
#include <numbers>

#include "coapt/core/small.hpp"
#include "coapt/geometry/face_tree.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::solid::detail {

/// Equal masses at the corners of a simplex have the centre and the inertia of any body, if the simplex is a regular
/// one that is stretched by the root of the body's second moments (Routh 1877).
template <int Dim>
class Frame {
 public:
  using Corners = Eigen::Matrix<double, Dim, Dim + 1>;

  /// Of a plate, or with no thickness of what a surface encloses. Its cells face one way.
  template <CellType Cell>
  Frame(const Mesh<Cell, Dim>& surface, double thickness) {
    const Vec<Dim> origin = surface.bounds().center();
    const double corners = thickness > 0 ? Dim : Dim + 1;  // of a face, or of its cone from the origin
    Vec<Dim> first = Vec<Dim>::Zero();
    Mat<Dim> second = Mat<Dim>::Zero();
    for (int cell = 0; cell < surface.cell_count(); ++cell) {
      const auto face = surface.map(cell).corners;
      const Vec<Dim> area = geometry::detail::area_of<Dim>(face);
      const Mat<Dim> p = Mat<Dim>::Map(face[0].data()).colwise() - origin;
      const Vec<Dim> sum = p.rowwise().sum();
      const double volume = thickness > 0 ? thickness * area.norm() : area.dot(p.col(0)) / Dim;
      volume_ += volume;
      first += volume * sum / corners;
      second += volume * ((p * p.transpose() + sum * sum.transpose()) / (corners * (corners + 1)) +
                          thickness * thickness / 12 * area.normalized() * area.normalized().transpose());
    }
    centre_ = origin + first / volume_;
    moments_ = second / volume_ - first * first.transpose() / (volume_ * volume_);
    volume_ = std::abs(volume_);
    const Eigen::LLT<Mat<Dim>> root(moments_);
    require(moments_.allFinite() && root.info() == Eigen::Success, "the surface of a rigid body encloses no volume");
    arms_ = root.matrixL() * regular();
    slopes_ = root.matrixU().solve(regular()) / (Dim + 1);
  }

  [[nodiscard]] double volume() const { return volume_; }
  [[nodiscard]] const Vec<Dim>& centre() const { return centre_; }
  /// The root mean square of the distance from that.
  [[nodiscard]] double radius() const { return std::sqrt(moments_.trace()); }
  /// From the centre to the corners.
  [[nodiscard]] const Corners& arms() const { return arms_; }
  /// The gradients of the corners' weights.
  [[nodiscard]] const Corners& slopes() const { return slopes_; }

  /// With which the corners' displacements give that of the point x.
  [[nodiscard]] Vec<Dim + 1> weights(const Vec<Dim>& x) const {
    return (slopes_.transpose() * (x - centre_)).array() + 1.0 / (Dim + 1);
  }

  /// Of the displacement, from those of the corners. A Dual has its derivatives by them.
  template <class T>
  [[nodiscard]] SmallMatrix<T, Dim> gradient(const Corners& shifts) const {
    const Mat<Dim> values = shifts * slopes_.transpose();
    SmallMatrix<T, Dim> h{};
    for (int k = 0; k < Dim * Dim; ++k) {
      h[k % Dim][k / Dim] = values(k);
      if constexpr (!std::same_as<T, double>) {
        h[k % Dim][k / Dim].gradient.reshaped(Dim, Dim + 1).row(k % Dim) = slopes_.row(k / Dim);
      }
    }
    return h;
  }

 private:
  /// Its corners have a mean of zero, and the identity for their mean square.
  static Corners regular() {
    if constexpr (Dim == 2) {
      return Corners{{2, -1, -1}, {0, std::numbers::sqrt3, -std::numbers::sqrt3}} / std::numbers::sqrt2;
    } else {
      return Corners{{1, 1, -1, -1}, {1, -1, 1, -1}, {1, -1, -1, 1}};
    }
  }

  double volume_ = 0;
  Vec<Dim> centre_;
  Mat<Dim> moments_;
  Corners arms_;
  Corners slopes_;
};

}  // namespace coapt::solid::detail
