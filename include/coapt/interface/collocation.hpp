// Ties a structure to the fluid that it lies in, at the structure's nodes.
#pragma once

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "coapt/interface/link.hpp"
#include "coapt/mesh/locator.hpp"

namespace coapt::interfaces {

/// How far the fluid may slip past the structure under a traction f, in units of how one cell yields to it:
/// across the structure by `normal` f / hypot(4 mu/h, 2 rho h/tau), and along it by `tangential` f h/(6 mu).
struct Slip {
  double normal = 0;
  double tangential = 0;
};

template <class Flow, solid::Structure S>
  requires(Flow::dim == S::dim)
class Collocation {
 public:
  static constexpr int dim = Flow::dim;

  Collocation(const Flow& flow, const S& structure, Slip slip)
      : flow_(&flow), structure_(&structure), slip_(slip), locator_(flow.mesh()) {
    require_positive("the normal slip", slip.normal);
    require_positive("the tangential slip", slip.tangential);
    const Nodal<dim> points = solid::positions(structure);
    for (int node = 0; node < points.cols(); ++node) {
      require(locator_.find(points.col(node), solid::is_fixed(structure, node) ? slack : 1e-6).has_value(),
              "node {} of the structure, at {}, lies outside the fluid, which spans {} to {}", node,
              to_text<dim>(points.col(node)), to_text(flow.mesh().bounds().min()), to_text(flow.mesh().bounds().max()));
    }
  }

  Collocation(const Flow&&, const S&, Slip) = delete;
  Collocation(const Flow&, const S&&, Slip) = delete;

  [[nodiscard]] Link link(const stepping::Step& step) const {
    auto [placement, locations] = place(step);
    const Nodal<dim> points = solid::positions(*structure_, placement);
    const std::vector<Share> shares = nodal_shares(points);
    linalg::Triplets trace;
    linalg::Triplets grip;
    std::string warning;
    for (int node = 0; node < points.cols(); ++node) {
      const auto [cell, weights] = locations[node];
      const double size = flow_->mesh().map(cell).size();
      const Mat<dim> tie = stiffness(shares[node], size, step);
      if (warning.empty() && shares[node].area > 1.01 * std::pow(size, dim - 1)) {
        warning = fmt::format(
            "near {} the structure's mesh is coarser than the fluid's, so fluid passes between its "
            "nodes; give the structure more segments",
            to_text<dim>(points.col(node)));
      }
      for (int i = 0; i < dim; ++i) {
        for (int a = 0; a < Flow::Cell::nodes; ++a) {
          trace.emplace_back(S::block * node + i, Flow::block * flow_->mesh().cells()[cell][a] + i, weights[a]);
        }
        for (int j = 0; j < dim; ++j) {
          grip.emplace_back(S::block * node + i, S::block * node + j, tie(i, j));
        }
      }
    }
    const int rows = S::block * static_cast<int>(points.cols());
    const int columns = Flow::block * flow_->mesh().node_count();
    return {.placement = std::move(placement),
            .trace = linalg::sparse_matrix(rows, columns, trace),
            .grip = linalg::sparse_matrix(rows, rows, grip),
            .normals = Eigen::MatrixXd(rows, 0),
            .openings = linalg::SparseMatrix(columns, 0),
            .growth = {},
            .reinforcement = {},
            .warning = std::move(warning)};
  }

  void accept(const stepping::Step& /*step*/) const {}

 private:
  using Locations = std::vector<mesh::Location<typename Flow::Cell>>;
  static constexpr double slack = 0.25;  // how far outside the fluid, in cells, a node is still moved onto it

  /// The structure is taken where it is forecast to end the step. A forecast that overshoots the fluid is shortened.
  [[nodiscard]] std::pair<Vector, Locations> place(const stepping::Step& step) const {
    const Vector& last = structure_->motion().displacement().last();
    Vec<dim> outside = Vec<dim>::Zero();
    for (const double share : {1.0, 0.5, 0.0}) {
      Vector placement = share * structure_->motion().forecast(step) + (1 - share) * last;
      const Nodal<dim> points = solid::positions(*structure_, placement);
      Locations locations;
      for (const auto point : points.colwise()) {
        if (const auto found = locator_.find(point, slack)) {
          locations.push_back(*found);
        } else {
          outside = point;
        }
      }
      if (std::ssize(locations) == points.cols()) {
        return {std::move(placement), std::move(locations)};
      }
    }
    throw SolveError(
        fmt::format("the structure has left the fluid at {}, t = {:g}; walls do not stop it, so it may be too "
                    "soft for its load, or else the mesh or the step too coarse",
                    to_text(outside), step.time - step.size));
  }

  /// The part of the structure that a node stands for.
  struct Share {
    double area = 0;
    Mat<dim> across = Mat<dim>::Zero();  // the integral of n transpose(n)
  };

  [[nodiscard]] std::vector<Share> nodal_shares(const Nodal<dim>& points) const {
    using Cell = typename std::remove_cvref_t<decltype(structure_->mesh())>::Cell;
    std::vector<Share> shares(points.cols());
    for (const auto& nodes : structure_->mesh().cells()) {
      mesh::CellMap<Cell, dim> map;
      std::ranges::transform(nodes, map.corners.begin(), [&](int node) { return points.col(node); });
      const Vec<dim> normal = map.normal() / (Cell::simplex ? Cell::dim * Cell::nodes : Cell::nodes);
      for (const int node : nodes) {
        shares[node].area += normal.norm();
        shares[node].across += normal * normal.normalized().transpose();
      }
    }
    return shares;
  }

  [[nodiscard]] Mat<dim> stiffness(const Share& share, double h, const stepping::Step& step) const {
    const double viscous = flow_->model()(0.0) / h;
    const double inertial = flow_->model().density * h / step.size;
    const Mat<dim> along = share.area * Mat<dim>::Identity() - share.across;
    return std::hypot(4 * viscous, 2 * inertial) / slip_.normal * share.across + 6 * viscous / slip_.tangential * along;
  }

  const Flow* flow_;
  const S* structure_;
  Slip slip_;
  mesh::Locator<typename Flow::Cell> locator_;
};

}  // namespace coapt::interfaces
