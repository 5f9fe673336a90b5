// Ties a structure to the fluid that it lies in, at the structure's nodes.
#pragma once

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "coapt/interface/link.hpp"
#include "coapt/interface/placer.hpp"
#include "coapt/interface/slip.hpp"

namespace coapt::interfaces {

/// What the `bind` of a method gives if the tie is all that it has. It refers to the flow and the structure.
template <CellType Cell>
class Collocation {
 public:
  static constexpr int dim = Cell::dim;

  Collocation(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure, Slip slip)
      : flow_(&flow), structure_(structure), slip_(slip), placer_(flow, structure) {
    require_positive("the normal slip", slip.normal);
    require_positive("the tangential slip", slip.tangential);
  }

  Collocation(const fluid::AnyFlow<Cell>&&, const solid::StructureView<Cell::dim>&, Slip) = delete;

  [[nodiscard]] Link link(const stepping::Step& step) {
    follow();
    auto [placement, locations, cell_size, warning] = placer_.place(step);
    const Nodal<dim> points = structure_.positions(placement);
    const std::vector<Share> shares =
        structure_.with_mesh([&](const auto& surface) { return nodal_shares(surface, points); });
    linalg::Triplets trace;
    linalg::Triplets grip;
    for (int node = 0; node < points.cols(); ++node) {
      const auto [cell, weights] = locations[node];
      const double size = flow_->mesh().map(cell).size();
      const Mat<dim> tie = stiffness(shares[node], size, step);
      if (warning.empty() && shares[node].area > 1.01 * std::pow(size, dim - 1)) {
        warning = fmt::format(
            "near {} the structure's mesh is coarser than the fluid's, so fluid passes between its "
            "nodes; give the structure more cells",
            to_text<dim>(points.col(node)));
      }
      for (int i = 0; i < dim; ++i) {
        for (int a = 0; a < Cell::nodes; ++a) {
          trace.emplace_back(structure_.block() * node + i, (dim + 1) * stage().mesh().cells()[cell][a] + i,
                             weights[a]);
        }
        for (int j = 0; j < dim; ++j) {
          grip.emplace_back(structure_.block() * node + i, structure_.block() * node + j, tie(i, j));
        }
      }
    }
    const int rows = structure_.block() * static_cast<int>(points.cols());
    const int columns = (dim + 1) * flow_->mesh().node_count();
    return {.placement = std::move(placement),
            .trace = linalg::sparse_matrix(rows, columns, trace),
            .grip = linalg::sparse_matrix(rows, rows, grip),
            .normals = Eigen::MatrixXd(rows, 0),
            .openings = linalg::SparseMatrix(columns, 0),
            .growth = {},
            .reinforcement = {},
            .warning = std::move(warning),
            .cell_size = cell_size};
  }

  void accept(const stepping::Step& /*step*/) const {}

  [[nodiscard]] const detail::Stage<Cell>& stage() const { return placer_.stage(); }
  /// Takes note of where the flow's mesh is now, and says whether it had moved.
  bool follow() { return placer_.follow(); }

  /// The share of the normal slip that its `length` leaves, in a cell of size h.
  [[nodiscard]] double remainder(double h, const stepping::Step& step) const {
    return resistance(h, 0, step) / resistance(h, slip_.length, step);
  }

 private:
  /// The part of the structure that a node stands for.
  struct Share {
    double area = 0;
    Mat<dim> across = Mat<dim>::Zero();  // the integral of n transpose(n)
  };

  template <CellType Face>
  static std::vector<Share> nodal_shares(const Mesh<Face, dim>& surface, const Nodal<dim>& points) {
    std::vector<Share> shares(points.cols());
    for (const auto& nodes : surface.cells()) {
      mesh::CellMap<Face, dim> map;
      std::ranges::transform(nodes, map.corners.begin(), [&](int node) { return points.col(node); });
      const Vec<dim> normal = map.normal() / (Face::simplex ? Face::dim * Face::nodes : Face::nodes);
      for (const int node : nodes) {
        shares[node].area += normal.norm();
        shares[node].across += normal * normal.normalized().transpose();
      }
    }
    return shares;
  }

  [[nodiscard]] double resistance(double h, double length, const stepping::Step& step) const {
    return std::hypot(4 * flow_->viscosity()(0.0) / h,
                      2 * flow_->viscosity().density * std::max(h, length) / step.size);
  }

  [[nodiscard]] Mat<dim> stiffness(const Share& share, double h, const stepping::Step& step) const {
    const double viscous = flow_->viscosity()(0.0) / h;
    const Mat<dim> along = share.area * Mat<dim>::Identity() - share.across;
    return resistance(h, slip_.length, step) / slip_.normal * share.across + 6 * viscous / slip_.tangential * along;
  }

  const fluid::AnyFlow<Cell>* flow_;
  solid::StructureView<Cell::dim> structure_;
  Slip slip_;
  detail::Placer<Cell> placer_;
};

}  // namespace coapt::interfaces
