// The strains of a shell's cell, as sums of the changes in a few scalar products.
#pragma once

#include <array>

#include "coapt/core/types.hpp"
#include "coapt/mesh/cells.hpp"

namespace coapt::solid::detail {

/// A cell is described by its `tangents`, which are fixed differences of its corners, and by the directors at its
/// corners. Their scalar products do not change in a rigid motion, so no strain made of them does.
template <CellType Cell>
struct Products {
  static constexpr int tangents = Cell::nodes - 1;
  static constexpr int vectors = tangents + Cell::nodes;
  static constexpr int count = tangents * (tangents + 1) / 2 + tangents * Cell::nodes;
  /// The two vectors of each product. Those of two directors are of second order in the thickness, and left out.
  static constexpr auto factors = [] {
    std::array<std::array<int, 2>, count> result{};
    for (int m = 0, k = 0; m < tangents; ++m) {
      for (int n = m; n < vectors; ++n) {
        result[k++] = {m, n};
      }
    }
    return result;
  }();

  using Sum = Vec<vectors>;                     ///< a sum of the vectors, by its coefficients
  using Row = Eigen::Matrix<double, 1, count>;  ///< a sum of the changes of the products
  using Vectors = Eigen::Matrix<double, 3, vectors>;

  static Sum director(int corner) { return Sum::Unit(tangents + corner); }

  /// The change in u.v.
  static Row change(const Sum& u, const Sum& v) {
    Row row;
    for (int k = 0; k < count; ++k) {
      const auto [m, n] = factors[k];
      row[k] = u[m] * v[n] + (m == n ? 0 : u[n] * v[m]);
    }
    return row;
  }

  /// In an orthonormal frame: stretching (11, 22, twice 12), bending (likewise) and shear (1, 2).
  using Strains = Eigen::Matrix<double, 8, count>;

  /// Those of linear fields, given the derivatives of the position and of the director along the frame.
  static Strains linear(const std::array<Sum, 2>& x, const std::array<Sum, 2>& a) {
    Strains result = Strains::Zero();
    for (int i = 0; i < 2; ++i) {
      result.row(i) = change(x[i], x[i]) / 2;
      result.row(3 + i) = change(x[i], a[i]);
    }
    result.row(2) = change(x[0], x[1]);
    result.row(5) = change(x[0], a[1]) + change(x[1], a[0]);
    return result;
  }
};

/// What a rule knows of a point in the undeformed cell.
template <CellType Cell>
struct Site {
  Reference<2> xi;
  Eigen::Matrix<double, 3, 2> frame;
  Eigen::Matrix<double, 2, Cell::nodes> gradients;  ///< of the shape functions, along the frame
  typename Products<Cell>::Vectors vectors;
  double flexibility = 0;                 ///< 12 times the bending stiffness over the shear stiffness
  std::array<bool, Cell::nodes> seams{};  ///< which edges it shares with a cell of the other kind
};

template <CellType Cell>
struct StrainRule;

/// The discrete Kirchhoff-Mindlin triangle (Katili 1993). Along each edge the tilt of the director gains a parabola
/// that takes up as much of the edge's shear as a Timoshenko beam would. In a thin shell that is all of it, so nothing
/// locks. An edge that a quadrilateral shares gains none, since that has none.
template <>
struct StrainRule<Triangle> : Products<Triangle> {
  /// The tangents, from the corners.
  static Eigen::Matrix<double, 3, 2> differences() { return Eigen::Matrix<double, 3, 2>{{-1, -1}, {1, 0}, {0, 1}}; }

  template <std::same_as<Triangle> Cell>
  static Strains strains(const Site<Cell>& at) {
    const auto corner = [](int a) -> Sum { return a == 0 ? Sum(Sum::Zero()) : Sum(Sum::Unit(a - 1)); };
    std::array<Sum, 2> x;
    std::array<Sum, 2> a;
    for (int i = 0; i < 2; ++i) {
      x[i] << at.gradients.row(i).template tail<2>().transpose(), Vec<3>::Zero();
      a[i] << Vec<2>::Zero(), at.gradients.row(i).transpose();
    }
    Strains result = linear(x, a);
    const auto values = Triangle::values(at.xi);
    for (int side = 0; const auto [i, j] : Triangle::facets) {
      const Vec<2> edge = at.frame.transpose() * at.vectors * (corner(j) - corner(i));
      const Row shear = change(corner(j) - corner(i), (director(i) + director(j)) / 2);  // times the edge's length
      const double kept = at.seams[side++] ? 1 : at.flexibility / (at.flexibility + edge.squaredNorm());
      const Vec<2> tilt = -1.5 * (1 - kept) * edge / edge.squaredNorm();
      const Vec<2> slope = 4 * (values[i] * at.gradients.col(j) + values[j] * at.gradients.col(i));
      result.middleRows<3>(3) +=
          Vec<3>{tilt[0] * slope[0], tilt[1] * slope[1], tilt[0] * slope[1] + tilt[1] * slope[0]} * shear;
      result.bottomRows<2>() += kept * (values[i] * at.gradients.col(j) - values[j] * at.gradients.col(i)) * shear;
    }
    return result;
  }
};

/// MITC4 (Dvorkin and Bathe 1984): each shear is interpolated between the middles of the two edges along it.
/// The position is x0 + r x_r + s x_s + r s x_rs, with r and s from -1 to 1.
template <>
struct StrainRule<Quadrilateral> : Products<Quadrilateral> {
  static Eigen::Matrix<double, 4, 3> differences() {
    return Eigen::Matrix<double, 4, 3>{{-1, -1, 1}, {1, -1, -1}, {1, 1, 1}, {-1, 1, -1}} / 4;
  }

  template <std::same_as<Quadrilateral> Cell>
  static Strains strains(const Site<Cell>& at) {
    const Eigen::Matrix<double, 2, 3> slopes = 4 * at.gradients * differences();  // of r, s and r s
    std::array<Sum, 2> x;
    std::array<Sum, 2> a;
    for (int i = 0; i < 2; ++i) {
      x[i] << slopes.row(i).transpose(), Vec<4>::Zero();
      a[i] << Vec<3>::Zero(), at.gradients.row(i).transpose();
    }
    Strains result = linear(x, a);

    // Bending a warped cell changes its warp, the part of x_rs that is out of its plane. To count that as stretching
    // would lock it. This changes nothing in a flat cell under a small load.
    const Eigen::Matrix<double, 3, 2> plane = at.vectors.template leftCols<2>();
    Sum warp = Sum::Unit(2);
    warp.head<2>() = -(plane.transpose() * plane).inverse() * plane.transpose() * at.vectors.col(2);
    const Vec<2> twist = slopes.col(2);
    result.topRows<3>() -=
        Vec<3>{twist[0] * twist[0] / 2, twist[1] * twist[1] / 2, twist[0] * twist[1]} * change(warp, warp);

    const auto tied = [](int axis, double side, int first, int second) -> Row {
      return change(Sum::Unit(axis) + side * Sum::Unit(2), (director(first) + director(second)) / 2);
    };
    const auto [u, v] = at.xi;
    result.bottomRows<2>() = slopes.col(0) * ((1 - v) * tied(0, -1, 0, 1) + v * tied(0, 1, 3, 2)) +
                             slopes.col(1) * ((1 - u) * tied(1, -1, 0, 3) + u * tied(1, 1, 1, 2));
    return result;
  }
};

}  // namespace coapt::solid::detail
