// The velocities that carry a given flow rate through an inlet of any shape.
#pragma once

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/fluid/boundary/moment.hpp"
#include "coapt/fluid/conditions.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::fluid::detail {

/// The parts of a tag are openings of their own if they lie apart, or meet at a crease of over 60 degrees.
inline constexpr double crease_cosine = 0.5;

/// A quadrature point on a facet of first or second order, with the shape functions of its nodes.
template <int Dim>
struct SectionPoint {
  static constexpr int most = Dim == 2 ? 3 : 9;

  Eigen::Matrix<int, Eigen::Dynamic, 1, Eigen::ColMajor, most, 1> nodes;
  Eigen::Matrix<double, 1, Eigen::Dynamic, Eigen::RowMajor, 1, most> values;
  Eigen::Matrix<double, Dim, Eigen::Dynamic, Eigen::ColMajor, Dim, most> gradients;  ///< within the facet
  Vec<Dim> area;                                                                     ///< which points out
  Vec<Dim> place;                                                                    ///< near it, for messages
};

template <int Dim>
using Section = std::vector<SectionPoint<Dim>>;

/// The flow in endless straight ducts with the openings for their sections: a speed w along each one's mean normal with
///   rho dw/dt - div (mu grad w) = g,
/// where g gives the flux. Without the first term it is the parabola of a pipe, and with it Womersley's profile.
/// Nodes that a wall holds are its rim. Its vectors have an entry for each of its `nodes()`.
template <int Dim>
class Inlet {
 public:
  static constexpr int dim = Dim;
  static constexpr int block = dim + 1;

  /// The speeds are `coasting + flux * driven`.
  struct Speeds {
    Vector coasting;
    Vector driven;
  };

  template <std::predicate<int> OnRim>
  Inlet(std::vector<Section<Dim>> sections, const OnRim& on_rim) : sections_(std::move(sections)) {
    for_each_point([&](const Point& point) { nodes_.insert(nodes_.end(), point.nodes.begin(), point.nodes.end()); });
    coapt::detail::sort_unique(nodes_);
    areas_ = directions_ = Nodal<dim>::Zero(dim, std::ssize(nodes_));
    std::ranges::for_each(sections_, [&](Section<Dim>& section) { add_opening(section); });
    directions_.colwise().normalize();
    free_ = Vector::NullaryExpr(areas_.cols(), [&](Eigen::Index k) { return on_rim(nodes_[k]) ? 0.0 : 1.0; });
    weights_ = free_.cwiseProduct(areas_.cwiseProduct(directions_).colwise().sum().transpose());
  }

  /// In increasing order.
  [[nodiscard]] const std::vector<int>& nodes() const { return nodes_; }

  /// Each node's share of the area, as a vector that points into the fluid.
  [[nodiscard]] const Nodal<dim>& areas() const { return areas_; }

  [[nodiscard]] const Nodal<dim>& directions() const { return directions_; }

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
              to_text(sections_[0][0].place));
      result = {factors.solve(result.coasting), factors.solve(weights_)};
    }
    result.driven /= weights_.dot(result.driven);
    result.coasting -= weights_.dot(result.coasting) * result.driven;
    return result;
  }

  /// The velocities of its nodes that let a flux into a tag. The nodes themselves have the velocities `moving`, and the
  /// fluid there has `past`, as the step remembers it. `rim` has the velocities that walls give.
  [[nodiscard]] Nodal<dim> carrying(double flux, std::string_view tag, Profile profile, const Moment& at,
                                    const Nodal<dim>& moving, const Nodal<dim>& past, const Nodal<dim>& rim) const {
    require(std::isfinite(flux), "the flow rate on '{}' is not finite at t = {:g}", tag, at.step.time);
    require(!curved_, "'{}' is too curved to have a direction, so it cannot take a flow rate; give it a velocity", tag);
    require(passable(), "every node of '{}' lies on a wall, so nothing can flow through it; refine it", tag);
    flux -= areas_.cwiseProduct(rim - moving).colwise().sum().dot((1 - free_.array()).matrix());
    const auto [coasting, driven] = speeds(profile, at, directions_.cwiseProduct(past - moving).colwise().sum());
    return moving + directions_ * (coasting + flux * driven).asDiagonal();
  }

 private:
  using Point = SectionPoint<Dim>;

  template <std::invocable<const Point&> Visit>
  void for_each_point(const Visit& visit) const {
    std::ranges::for_each(sections_, [&](const Section<Dim>& section) { std::ranges::for_each(section, visit); });
  }

  /// Its points' nodes become places among the inlet's.
  void add_opening(Section<Dim>& section) {
    Nodal<dim> own = Nodal<dim>::Zero(dim, areas_.cols());
    Eigen::RowVectorXd sizes = Eigen::RowVectorXd::Zero(areas_.cols());
    for (Point& point : section) {
      for (int& node : point.nodes) {
        node = static_cast<int>(std::ranges::lower_bound(nodes_, node) - nodes_.begin());
      }
      own(Eigen::indexing::all, point.nodes) -= point.area * point.values;
      sizes(point.nodes) += point.area.norm() * point.values.cwiseAbs();
    }
    const Vec<dim> whole = own.rowwise().sum();
    const bool curved = whole.norm() <= 0.5 * own.colwise().norm().sum();
    directions_ += curved ? own : Nodal<dim>(whole.normalized() * sizes);
    areas_ += own;
    curved_ = curved_ || curved;
  }

  /// Also adds the momentum of the past to `load`.
  linalg::SparseMatrix matrix(Profile profile, double inertia, const Moment& at, const Vector& speeds,
                              Vector& load) const {
    linalg::Triplets entries;
    for_each_point([&](const Point& point) {
      const Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor, Point::most, 1> past = speeds(point.nodes);
      const double viscosity = profile == Profile::womersley ? at.viscosity((point.gradients * past).norm()) : 1;
      const double area = point.area.norm();
      for (int a = 0; a < past.size(); ++a) {
        const int row = point.nodes[a];
        load[row] += free_[row] * area * inertia * point.values[a] * point.values.dot(past);
        for (int b = 0; b < past.size(); ++b) {
          const double entry = inertia * point.values[a] * point.values[b] +
                               viscosity * point.gradients.col(a).dot(point.gradients.col(b));
          entries.emplace_back(row, point.nodes[b], (a == b ? 1 : free_[row] * free_[point.nodes[b]]) * area * entry);
        }
      }
    });
    return linalg::sparse_matrix(static_cast<int>(load.size()), static_cast<int>(load.size()), entries);
  }

  std::vector<Section<Dim>> sections_;
  std::vector<int> nodes_;
  Nodal<dim> areas_;
  Nodal<dim> directions_;
  Vector free_;          // one off the rim, zero on it
  Vector weights_;       // of the speeds in the flux
  bool curved_ = false;  // whether an opening has no direction of its own, so that each of its nodes has its normal
};

}  // namespace coapt::fluid::detail
