// The map from a reference cell to the cell with given corners.
#pragma once

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <array>
#include <cmath>

#include "coapt/core/types.hpp"
#include "coapt/mesh/cells.hpp"

namespace coapt::mesh {

template <CellType Cell, int Dim = Cell::dim>
struct CellMap {
  std::array<Vec<Dim>, Cell::nodes> corners;

  static constexpr Reference<Cell::dim> middle = [] {
    Reference<Cell::dim> xi{};
    xi.fill(Cell::simplex ? 1.0 / Cell::nodes : 0.5);
    return xi;
  }();

  [[nodiscard]] Vec<Dim> operator()(const Reference<Cell::dim>& xi) const {
    const auto values = Cell::values(xi);
    Vec<Dim> x = Vec<Dim>::Zero();
    for (int a = 0; a < Cell::nodes; ++a) {
      x += values[a] * corners[a];
    }
    return x;
  }

  [[nodiscard]] Eigen::Matrix<double, Dim, Cell::dim> jacobian(const Reference<Cell::dim>& xi) const {
    const auto gradients = Cell::gradients(xi);
    Eigen::Matrix<double, Dim, Cell::dim> result = Eigen::Matrix<double, Dim, Cell::dim>::Zero();
    for (int a = 1; a < Cell::nodes; ++a) {
      for (int i = 0; i < Cell::dim; ++i) {
        result.col(i) += gradients[a][i] * (corners[a] - corners[0]);
      }
    }
    return result;
  }

  /// Of the shape functions, one a column. On a curve or a surface they lie within it.
  [[nodiscard]] Eigen::Matrix<double, Dim, Cell::nodes> gradients(const Reference<Cell::dim>& xi) const {
    const auto tangents = jacobian(xi);
    const Mat<Cell::dim> metric = tangents.transpose() * tangents;
    const Eigen::Matrix<double, Dim, Cell::dim> duals = tangents * metric.inverse();
    Eigen::Matrix<double, Dim, Cell::nodes> result;
    for (int a = 0; const auto& slope : Cell::gradients(xi)) {
      result.col(a++) = duals * Eigen::Map<const Vec<Cell::dim>>(slope.data());
    }
    return result;
  }

  /// The normal, as long as the ratio of true to reference area. In 2D it points to the right of the line.
  [[nodiscard]] Vec<Dim> normal(const Reference<Cell::dim>& xi = middle) const
    requires(Cell::dim + 1 == Dim)
  {
    const auto tangents = jacobian(xi);
    if constexpr (Dim == 2) {
      return {tangents(1), -tangents(0)};
    } else {
      return tangents.col(0).cross(tangents.col(1));
    }
  }

  [[nodiscard]] Vec<Dim> centre() const { return (*this)(middle); }

  /// The reference coordinates of x, by Newton's method, which is exact in one step on a simplex. Where it fails, the
  /// point is not in this cell, and nor is the result.
  [[nodiscard]] Reference<Dim> invert(const Vec<Dim>& x) const
    requires(Cell::dim == Dim)
  {
    CellMap shifted = *this;
    for (auto& corner : shifted.corners) {  // measured from x, so that round-off does not grow with the coordinates
      corner -= x;
    }
    Reference<Dim> xi = middle;
    for (int iteration = 0; iteration < 20; ++iteration) {
      const Vec<Dim> step = shifted.jacobian(xi).inverse() * shifted(xi);
      Eigen::Map<Vec<Dim>>(xi.data()) -= step;
      if (Cell::simplex || step.norm() < 1e-8) {
        return xi;
      }
    }
    xi.fill(-1);
    return xi;
  }

  /// The side of the cube that this cell is, or is cut from: the h of stabilised methods.
  [[nodiscard]] double size() const {
    const auto tangents = jacobian(middle);
    return std::pow((tangents.transpose() * tangents).determinant(), 0.5 / Cell::dim);
  }

  [[nodiscard]] Eigen::AlignedBox<double, Dim> bounds() const {
    Eigen::AlignedBox<double, Dim> box;
    for (const auto& corner : corners) {
      box.extend(corner);
    }
    return box;
  }
};

}  // namespace coapt::mesh
