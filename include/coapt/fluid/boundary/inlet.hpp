// The velocities that carry a given flow rate through an inlet of any shape.
#pragma once

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <string>
#include <vector>

#include "coapt/fem/constraints.hpp"
#include "coapt/fem/quadrature.hpp"
#include "coapt/fluid/boundary/moment.hpp"
#include "coapt/fluid/conditions.hpp"
#include "coapt/fluid/motion/domain.hpp"

namespace coapt::fluid::detail {

/// The flow in an endless straight duct with the inlet for its section: a speed w along the mean normal with
///   rho dw/dt - div (mu grad w) = g,
/// where g gives the flux. Without the first term it is the parabola of a pipe, and with it Womersley's profile.
/// Nodes that a wall holds are its rim. The past is read from the flow itself.
template <CellType Cell>
class Inlet {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  Inlet(const Domain<Cell>& domain, const std::string& tag, const fem::Constraints<block>& held)
      : domain_(&domain), tag_(tag), nodes_(domain.reference().nodes(tag)) {
    Nodal<dim> normals = Nodal<dim>::Zero(dim, std::ssize(nodes_));
    for_each_point(
        [&](const Point& point) { normals(Eigen::indexing::all, point.places) -= point.area * point.values; });
    require(normals.rowwise().sum().norm() > 0.5 * normals.colwise().norm().sum(),
            "'{}' is too curved to have a direction, so it cannot take a flow rate; give it a velocity", tag);
    direction_ = normals.rowwise().sum().normalized();
    free_.resize(normals.cols());
    for (int k = 0; k < normals.cols(); ++k) {
      free_[k] = held.free(nodes_[k]).isIdentity() ? 1 : 0;
      rim_flux_ += normals.col(k).dot(held.value(nodes_[k]).template head<dim>());
    }
    weights_ = free_.cwiseProduct(normals.transpose() * direction_);
    require(weights_.sum() > 0, "every node of '{}' lies on a wall, so nothing can flow through it; refine it", tag);
  }

  /// At the nodes of the tag, in increasing order.
  [[nodiscard]] Nodal<dim> velocities(double flux, Profile profile, const Moment& at) const {
    const double inertia = profile == Profile::womersley ? at.density * at.step.rate : 0;
    Vector coasting = Vector::Zero(free_.size());
    Vector driven = free_;
    if (profile != Profile::plug && free_.minCoeff() == 0) {
      const Eigen::SimplicialLDLT<linalg::SparseMatrix> factors(matrix(profile, inertia, at, coasting));
      require(factors.info() == Eigen::Success, "a part of the inlet '{}' meets no wall; give it a tag of its own",
              tag_);
      coasting = factors.solve(coasting).eval();
      driven = factors.solve(weights_);
    }
    const double gradient = (flux - rim_flux_ - weights_.dot(coasting)) / weights_.dot(driven);
    return direction_ * (coasting + gradient * driven).transpose();
  }

 private:
  using Facet = typename Cell::Facet;
  static constexpr int size = Facet::nodes;

  struct Point {
    std::array<int, size> places{};  // among the inlet's nodes
    Eigen::Matrix<double, 1, size> values;
    Eigen::Matrix<double, dim, size> gradients;  // within the facet
    Vec<dim> area;
  };

  template <std::invocable<const Point&> Visit>
  void for_each_point(const Visit& visit) const {
    for (const auto facet : domain_->mesh().facets(tag_)) {
      Point point;
      std::ranges::transform(domain_->reference().nodes(facet), point.places.begin(),
                             [&](int node) { return std::ranges::lower_bound(nodes_, node) - nodes_.begin(); });
      const auto map = domain_->mesh().map(facet);
      for (const auto& [xi, weight] : fem::quadrature<Facet, 2>) {
        std::ranges::copy(Facet::values(xi), point.values.data());
        point.gradients = map.gradients(xi);
        point.area = weight * map.normal(xi);
        visit(point);
      }
    }
  }

  /// Also adds the momentum of the past to `load`.
  linalg::SparseMatrix matrix(Profile profile, double inertia, const Moment& at, Vector& load) const {
    linalg::Triplets entries;
    for_each_point([&](const Point& point) {
      Vec<size> past;
      for (int a = 0; a < size; ++a) {
        past[a] = direction_.dot(at.memory->template segment<dim>(block * nodes_[point.places[a]]));
      }
      const double viscosity = profile == Profile::womersley ? at.viscosity((point.gradients * past).norm()) : 1;
      const Mat<size> mass = point.area.norm() * inertia * point.values.transpose() * point.values;
      const Mat<size> sum = mass + point.area.norm() * viscosity * point.gradients.transpose() * point.gradients;
      for (int a = 0; a < size; ++a) {
        const int row = point.places[a];
        load[row] += free_[row] * mass.row(a).dot(past);
        for (int b = 0; b < size; ++b) {
          entries.emplace_back(row, point.places[b], (a == b ? 1 : free_[row] * free_[point.places[b]]) * sum(a, b));
        }
      }
    });
    return linalg::sparse_matrix(static_cast<int>(load.size()), static_cast<int>(load.size()), entries);
  }

  const Domain<Cell>* domain_;
  std::string tag_;
  std::vector<int> nodes_;
  Vec<dim> direction_;
  Vector free_;     // one off the rim, zero on it
  Vector weights_;  // of the speeds in the flux
  double rim_flux_ = 0;
};

}  // namespace coapt::fluid::detail
