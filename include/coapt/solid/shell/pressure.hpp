// A pressure that follows a shell as it turns and stretches.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "coapt/core/field.hpp"
#include "coapt/fem/quadrature.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/solid/shell/assembly.hpp"

namespace coapt::solid::detail {

/// On the elements of one kind. Where the shell has a free edge this load has no potential, and its stiffness is not
/// symmetric.
template <CellType Cell>
struct FollowerPressure {
  static constexpr int dim = Cell::dim + 1;
  static constexpr int block = 2 * dim - 1;
  static constexpr int size = dim * Cell::nodes;

  std::span<const Vec<dim>> points;
  std::span<const std::array<int, Cell::nodes>> cells;
  const Field<double, dim>* value;

  /// Along the straight way between two displacements. The force is quadratic, so Simpson's rule is exact.
  [[nodiscard]] double work(const Vector& from, const Vector& to, double time) const {
    double sum = 0;
    for (int cell = 0; cell < std::ssize(cells); ++cell) {
      const Vec<size> start = gather(cell, from);
      const Vec<size> way = gather(cell, to) - start;
      const auto at = [&](double share) { return force(place(cell), start + share * way, nullptr).dot(way); };
      sum += on(cell, time) * (at(0) + 4 * at(0.5) + at(1)) / 6;
    }
    return sum;
  }

  void add(const Vector& d, double time, Assembly<block>& sum) const {
    for (int cell = 0; cell < std::ssize(cells); ++cell) {
      const double pressure = on(cell, time);
      Mat<size> slope = Mat<size>::Zero();
      const Vec<size> unit = force(place(cell), gather(cell, d), sum.matrix ? &slope : nullptr);
      sum.add(cells[cell], Vec<size>(-pressure * unit), Mat<size>(-pressure * slope));
    }
  }

 private:
  [[nodiscard]] double on(int cell, double time) const {
    const double pressure = (*value)(place(cell).centre(), time);
    require(std::isfinite(pressure), "the pressure on the shell is not finite at t = {:g}", time);
    return pressure;
  }

  [[nodiscard]] mesh::CellMap<Cell, dim> place(int cell) const {
    mesh::CellMap<Cell, dim> map;
    std::ranges::transform(cells[cell], map.corners.begin(), [&](int node) { return points[node]; });
    return map;
  }

  [[nodiscard]] Vec<size> gather(int cell, const Vector& d) const {
    Vec<size> result;
    for (int a = 0; a < Cell::nodes; ++a) {
      result.template segment<dim>(dim * a) = d.segment<dim>(block * cells[cell][a]);
    }
    return result;
  }

  /// Of a unit pressure on the corners. Its derivative is added to `slope`, unless that is null.
  static Vec<size> force(mesh::CellMap<Cell, dim> map, const Vec<size>& shifts, Mat<size>* slope) {
    for (int a = 0; a < Cell::nodes; ++a) {
      map.corners[a] += shifts.template segment<dim>(dim * a);
    }
    Vec<size> result = Vec<size>::Zero();
    const auto add_point = [&](const Reference<Cell::dim>& xi, double weight) {
      const Vec<Cell::nodes> values = weight * Vec<Cell::nodes>(Cell::values(xi).data());
      result.reshaped(dim, Cell::nodes) += map.normal(xi) * values.transpose();
      for (int b = 0; slope != nullptr && b < Cell::nodes; ++b) {
        const Mat<dim> turn = normal_slope(map.jacobian(xi), Cell::gradients(xi)[b]);
        for (int a = 0; a < Cell::nodes; ++a) {
          slope->template block<dim, dim>(dim * a, dim * b) += values[a] * turn;
        }
      }
    };
    if constexpr (Cell::simplex) {
      add_point(map.middle, 1.0 / Cell::dim);
    } else {
      std::ranges::for_each(fem::quadrature<Cell, 2>, [&](const auto& point) { add_point(point.xi, point.weight); });
    }
    return result;
  }

  /// By the position of a corner whose shape function has that gradient.
  static Mat<dim> normal_slope([[maybe_unused]] const Eigen::Matrix<double, dim, Cell::dim>& tangents,
                               const Reference<Cell::dim>& gradient) {
    if constexpr (dim == 2) {
      return Mat<2>{{0, gradient[0]}, {-gradient[0], 0}};
    } else {
      const Vec<3> v = gradient[1] * tangents.col(0) - gradient[0] * tangents.col(1);
      return Mat<3>{{0, -v[2], v[1]}, {v[2], 0, -v[0]}, {-v[1], v[0], 0}};
    }
  }
};

}  // namespace coapt::solid::detail
