// Second derivatives on a deformed cell, and the eigenvalue that stands in for its size in the stabilisation.
#pragma once

#include <Eigen/Cholesky>
#include <cmath>
#include <vector>

#include "coapt/continuum/forms/term.hpp"

namespace coapt::continuum::detail {

template <int Dim>
class Curvatures {
 public:
  explicit Curvatures(const fem::detail::MixedSpace<Dim>& space) {
    const auto& reference = space.mesh().reference;
    for (const auto& rule : space.rules().inside) {
      Point& point = points_.emplace_back(
          Point{rule.weight, reference(rule.xi).template rightCols<Dim>(), Seconds(space.nodes(), Dim * Dim)});
      for (int j = 0; j < Dim; ++j) {  // a central difference is exact for a quadratic
        const Vec<Dim> half = Vec<Dim>::Unit(j) / 2;
        point.seconds.template middleCols<Dim>(Dim * j) =
            (reference(rule.xi + half) - reference(rule.xi - half)).template rightCols<Dim>();
      }
    }
  }

  /// Of the cell with those nodes. The eigenvalue is the greatest of |div (grad w + grad w^T)|^2 / |grad w|^2.
  [[nodiscard]] Curvature operator()(const Nodal<Dim>& nodes) const {
    const auto n = nodes.cols();
    Curvature result{Eigen::MatrixXd::Zero(n, std::ssize(points_))};
    Eigen::MatrixXd divergence(Dim * n, Dim * std::ssize(points_));
    Eigen::MatrixXd stiffness = Eigen::MatrixXd::Zero(n, n);
    for (int q = 0; q < std::ssize(points_); ++q) {
      const Mat<Dim> tangents = nodes.lazyProduct(points_[q].firsts);
      const Mat<Dim> inverse = tangents.inverse();
      const double weight = points_[q].weight * tangents.determinant();
      const Firsts firsts = points_[q].firsts.lazyProduct(inverse);
      const Eigen::Matrix<double, Dim, Dim * Dim> bend = nodes.lazyProduct(points_[q].seconds);
      Mat<Dim * Dim> twice;
      for (int k = 0; k < Dim * Dim; ++k) {
        twice.template block<Dim, Dim>(k % Dim * Dim, k / Dim * Dim) = inverse(k) * inverse;
      }
      const Seconds seconds = Seconds(points_[q].seconds - firsts.lazyProduct(bend)).lazyProduct(twice);
      for (int i = 0; i < Dim; ++i) {
        result.laplacians.col(q) += seconds.col((Dim + 1) * i);
      }
      for (int k = 0; k < Dim * Dim; ++k) {
        divergence.col(Dim * q + k / Dim).segment(k % Dim * n, n) =
            std::sqrt(weight) * (seconds.col(k) + (k % Dim == k / Dim ? 1 : 0) * result.laplacians.col(q));
      }
      stiffness += weight * firsts.lazyProduct(firsts.transpose());
    }
    stiffness.array() += stiffness(0, 0) / static_cast<double>(n);  // constants have no gradient, nor any curvature
    const Eigen::LLT<Eigen::MatrixXd> factors(stiffness);
    Eigen::Map<Eigen::MatrixXd> components(divergence.data(), n, divergence.size() / n);
    factors.matrixL().solveInPlace(components);
    result.eigenvalue = greatest(divergence.transpose() * divergence);
    return result;
  }

 private:
  using Firsts = Eigen::Matrix<double, Eigen::Dynamic, Dim>;
  using Seconds = Eigen::Matrix<double, Eigen::Dynamic, Dim * Dim>;

  struct Point {
    double weight = 0;
    Firsts firsts;
    Seconds seconds;
  };

  /// The power method, with a fixed count so that the result is smooth in the cell's shape.
  static double greatest(const Eigen::MatrixXd& matrix) {
    Vector x(matrix.rows());
    for (int k = 0; k < x.size(); ++k) {
      x[k] = 1 + k * k % 7;
    }
    Vector y(x.size());
    for (int iteration = 0; iteration < 30; ++iteration) {
      x.normalize();
      y.noalias() = matrix * x;
      x.swap(y);
    }
    return x.norm();
  }

  std::vector<Point> points_;
};

}  // namespace coapt::continuum::detail
