// The shape functions of a triangle as functions of place, and their integrals over part of it.
#pragma once

#include <span>

#include "coapt/geometry/polygon.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::interfaces::detail {

template <std::same_as<Triangle> Cell>
struct LinearOn {
  std::array<Vec<2>, 3> corners;
  Eigen::Matrix<double, 2, 3> gradients;  ///< a column for each function

  LinearOn(const Mesh<Cell>& mesh, int cell) : corners(mesh.map(cell).corners) {
    gradients.rightCols<2>() = mesh::CellMap<Cell>{corners}.jacobian({}).inverse().transpose();
    gradients.col(0) = -gradients.col(1) - gradients.col(2);
  }

  [[nodiscard]] Vec<3> values(const Vec<2>& x) const {
    return Vec<3>::UnitX() + gradients.transpose() * (x - corners[0]);
  }

  /// The least of the triangle's heights.
  [[nodiscard]] double height() const { return 1 / gradients.colwise().norm().maxCoeff(); }

  /// The integrals of the functions' products over a polygon, or over the cell if that is empty. It need not be convex,
  /// since the triangles of its fan count with their signs.
  [[nodiscard]] Mat<3> moments(std::span<const Vec<2>> outline) const {
    outline = outline.empty() ? corners : outline;
    Mat<3> sum = Mat<3>::Zero();
    for (std::size_t k = 2; k < outline.size(); ++k) {
      Mat<3> at;
      at << values(outline[0]), values(outline[k - 1]), values(outline[k]);
      sum += geometry::orientation(outline[0], outline[k - 1], outline[k]) / 24 * at *
             (Mat<3>::Identity() + Mat<3>::Ones()) * at.transpose();
    }
    return sum;
  }
};

using Linear = LinearOn<Triangle>;

}  // namespace coapt::interfaces::detail
