// The bodies of what collocation.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/interface/collocation/collocation.hpp"

namespace coapt::interfaces {

template <CellType Cell>
Collocation<Cell>::Collocation(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure,
                               Slip slip)
    : flow_(&flow), structure_(structure), slip_(slip), placer_(flow, structure) {
  require_positive("the normal slip", slip.normal);
  require_positive("the tangential slip", slip.tangential);
}

template <CellType Cell>
Link Collocation<Cell>::link(const stepping::Step& step) {
  placer_.follow();
  auto [placement, locations, cell_size, warning] = placer_.place(step);
  const Nodal<dim> points = structure_.positions(placement);
  const std::vector<Share> shares =
      structure_.with_mesh([&](const auto& surface) { return nodal_shares(surface, points); });
  linalg::Triplets trace;
  linalg::Triplets grip;
  linalg::Triplets normals;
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
      normals.emplace_back(node, structure_.block() * node + i, shares[node].normal[i]);
      for (int a = 0; a < Cell::nodes; ++a) {
        trace.emplace_back(structure_.block() * node + i, (dim + 1) * stage().mesh().cells()[cell][a] + i, weights[a]);
      }
      for (int j = 0; j < dim; ++j) {
        grip.emplace_back(structure_.block() * node + i, structure_.block() * node + j, tie(i, j));
      }
    }
  }
  const int rows = static_cast<int>(structure_.mass().size());
  const int columns = (dim + 1) * flow_->mesh().node_count();
  Link result{.placement = std::move(placement),
              .trace = linalg::sparse_matrix(rows, columns, trace),
              .grip = linalg::sparse_matrix(rows, rows, grip),
              .normals = Eigen::MatrixXd(rows, 0),
              .openings = linalg::SparseMatrix(columns, 0),
              .growth = {},
              .reinforcement = {},
              .warning = std::move(warning),
              .cell_size = cell_size};
  result.flux = [across = linalg::sparse_matrix(structure_.node_count(), rows, normals), velocity = result.trace](
                    const Vector& x, const Vector& w) -> Vector {
    return across * (velocity * x.head(velocity.cols()) - w);
  };
  return result;
}

template <CellType Cell>
template <CellType Face>
auto Collocation<Cell>::nodal_shares(const Mesh<Face, dim>& surface, const Nodal<dim>& points) -> std::vector<Share> {
  std::vector<Share> shares(points.cols());
  for (const auto& nodes : surface.cells()) {
    mesh::CellMap<Face, dim> map;
    std::ranges::transform(nodes, map.corners.begin(), [&](int node) { return points.col(node); });
    const Vec<dim> normal = map.normal() / (Face::simplex ? Face::dim * Face::nodes : Face::nodes);
    for (const int node : nodes) {
      shares[node].area += normal.norm();
      shares[node].normal += normal;
      shares[node].across += normal * normal.normalized().transpose();
    }
  }
  return shares;
}

template <CellType Cell>
auto Collocation<Cell>::stiffness(const Share& share, double h, const stepping::Step& step) const -> Mat<dim> {
  const double viscous = flow_->viscosity()(0.0) / h;
  const Mat<dim> along = share.area * Mat<dim>::Identity() - share.across;
  return std::hypot(4 * viscous, 2 * flow_->viscosity().density * h / step.size) / slip_.normal * share.across +
         6 * viscous / slip_.tangential * along;
}

}  // namespace coapt::interfaces
