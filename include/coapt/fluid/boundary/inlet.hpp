// The velocities that carry a given flow rate through an inlet of any shape.
#pragma once

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "coapt/fem/constraints.hpp"
#include "coapt/fem/quadrature.hpp"
#include "coapt/fluid/boundary/moment.hpp"
#include "coapt/fluid/conditions.hpp"
#include "coapt/fluid/motion/domain.hpp"
#include "coapt/mesh/editing/connected.hpp"

namespace coapt::fluid::detail {

/// The openings that a tag holds: its parts that lie apart, or that meet at a crease of over 60 degrees.
template <CellType Cell>
std::vector<std::vector<mesh::Facet>> openings(const Mesh<Cell>& mesh, std::string_view tag) {
  return mesh::detail::connected_parts(mesh, mesh.facets(tag), 0.5);
}

/// The flow in endless straight ducts with the openings for their sections: a speed w along each one's mean normal with
///   rho dw/dt - div (mu grad w) = g,
/// where g gives the flux. Without the first term it is the parabola of a pipe, and with it Womersley's profile.
/// Nodes that a wall holds are its rim. Its vectors have an entry for each of its `nodes()`.
template <CellType Cell>
class Inlet {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  /// The speeds are `coasting + flux * driven`.
  struct Speeds {
    Vector coasting;
    Vector driven;
  };

  /// It refers to the openings.
  template <std::predicate<int> OnRim>
  Inlet(const Domain<Cell>& domain, std::span<const std::vector<mesh::Facet>> openings, const OnRim& on_rim)
      : domain_(&domain), openings_(openings) {
    for (const auto& facets : openings) {
      for (const auto facet : facets) {
        std::ranges::copy(domain.reference().nodes(facet), std::back_inserter(nodes_));
      }
    }
    coapt::detail::sort_unique(nodes_);
    areas_ = directions_ = Nodal<dim>::Zero(dim, std::ssize(nodes_));
    std::ranges::for_each(openings, [&](const auto& facets) { add_opening(facets); });
    directions_.colwise().normalize();
    free_ = Vector::NullaryExpr(areas_.cols(), [&](Eigen::Index k) { return on_rim(nodes_[k]) ? 0.0 : 1.0; });
    weights_ = free_.cwiseProduct(areas_.cwiseProduct(directions_).colwise().sum().transpose());
  }

  /// In increasing order.
  [[nodiscard]] const std::vector<int>& nodes() const { return nodes_; }

  /// Each node's share of the area, as a vector that points into the fluid.
  [[nodiscard]] const Nodal<dim>& areas() const { return areas_; }

  [[nodiscard]] const Nodal<dim>& directions() const { return directions_; }

  /// Whether an opening has no direction of its own, so that each of its nodes has its normal.
  [[nodiscard]] bool curved() const { return curved_; }

  [[nodiscard]] bool passable() const { return weights_.sum() > 0; }

  /// The parts along the directions of the velocities in a vector of the flow's unknowns.
  [[nodiscard]] Vector along(const Vector& x) const {
    return Vector::NullaryExpr(
        free_.size(), [&](Eigen::Index k) { return directions_.col(k).dot(x.segment<dim>(block * nodes_[k])); });
  }

  /// `past` is the step's memory of the speeds.
  [[nodiscard]] Speeds speeds(Profile profile, const Moment& at, const Vector& past) const {
    const double inertia = profile == Profile::womersley ? at.density * at.step.rate : 0;
    Speeds result{Vector::Zero(free_.size()), free_};
    if (profile != Profile::plug && free_.minCoeff() == 0) {
      const Eigen::SimplicialLDLT<linalg::SparseMatrix> factors(matrix(profile, inertia, at, past, result.coasting));
      require(factors.info() == Eigen::Success, "a part of the inlet at {} meets no wall; give it a tag of its own",
              to_text(domain_->mesh().points()[nodes_[0]]));
      result = {factors.solve(result.coasting), factors.solve(weights_)};
    }
    result.driven /= weights_.dot(result.driven);
    result.coasting -= weights_.dot(result.coasting) * result.driven;
    return result;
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
  void for_each_point(const std::vector<mesh::Facet>& facets, const Visit& visit) const {
    for (const auto facet : facets) {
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

  void add_opening(const std::vector<mesh::Facet>& facets) {
    Nodal<dim> own = Nodal<dim>::Zero(dim, areas_.cols());
    for_each_point(facets,
                   [&](const Point& point) { own(Eigen::indexing::all, point.places) -= point.area * point.values; });
    const Vec<dim> whole = own.rowwise().sum();
    const bool curved = whole.norm() <= 0.5 * own.colwise().norm().sum();
    directions_ += curved ? own : Nodal<dim>(whole.normalized() * own.colwise().norm());
    areas_ += own;
    curved_ = curved_ || curved;
  }

  /// Also adds the momentum of the past to `load`.
  linalg::SparseMatrix matrix(Profile profile, double inertia, const Moment& at, const Vector& speeds,
                              Vector& load) const {
    linalg::Triplets entries;
    const auto add = [&](const Point& point) {
      const Vec<size> past = speeds(point.places);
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
    };
    std::ranges::for_each(openings_, [&](const auto& facets) { for_each_point(facets, add); });
    return linalg::sparse_matrix(static_cast<int>(load.size()), static_cast<int>(load.size()), entries);
  }

  const Domain<Cell>* domain_;
  std::span<const std::vector<mesh::Facet>> openings_;
  std::vector<int> nodes_;
  Nodal<dim> areas_;
  Nodal<dim> directions_;
  Vector free_;     // one off the rim, zero on it
  Vector weights_;  // of the speeds in the flux
  bool curved_ = false;
};

}  // namespace coapt::fluid::detail
