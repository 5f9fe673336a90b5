// The link of immersed structures and compliant walls together.
#pragma once

#include <Eigen/Eigenvalues>
#include <utility>
#include <vector>

#include "coapt/interface/link.hpp"
#include "coapt/linalg/matrix/append.hpp"

namespace coapt::interfaces::detail {

/// Of a flow with this many unknowns, and no structure in it.
inline Link empty_link(int unknowns) {
  return {
      .trace = linalg::SparseMatrix(0, unknowns), .openings = linalg::SparseMatrix(unknowns, 0), .consistent = true};
}

/// Grad-div leaves the pressure beside a structure spurious modes, which a wall would feel.
inline void require_fit_for_walls(const Link& link) {
  require(!link.extend && !(link.reinforcement.grad_div > 0),
          "this method cannot be combined with a compliant wall; choose sealed or fd");
}

/// A collocation's forces, along the principal axes of each node's grip.
template <int Dim>
Multipliers as_multipliers(const Link& link) {
  linalg::Triplets axes;
  std::vector<double> stiffness;
  for (int first = 0; first < link.grip.rows(); first += 2 * Dim - 1) {
    const Eigen::SelfAdjointEigenSolver<Mat<Dim>> modes(Mat<Dim>(link.grip.block(first, first, Dim, Dim)));
    for (int k = 0; k < Dim; ++k) {
      if (modes.eigenvalues()[k] > 0) {
        for (int i = 0; i < Dim; ++i) {
          axes.emplace_back(stiffness.size(), first + i, modes.eigenvectors()(i, k));
        }
        stiffness.push_back(modes.eigenvalues()[k]);
      }
    }
  }
  const int count = static_cast<int>(stiffness.size());
  const linalg::RowMatrix motion = linalg::row_matrix(count, static_cast<int>(link.grip.rows()), axes);
  const linalg::RowMatrix trace = motion * linalg::RowMatrix(link.trace);
  return {.stiffness = Vector::Map(stiffness.data(), count),
          .offset = Vector::Zero(count),
          .trace = trace,
          .spread = trace.transpose(),
          .motion = motion,
          .grip = link.grip,
          .bias = Vector::Zero(link.grip.rows())};
}

/// What a link reads of the fluid's velocities at the wall, it reads from the structure instead, whose unknowns
/// follow its own. The wall then feels the transpose of that, which keeps the structure's matrix symmetric, and the
/// fluid's rows there lose as much. So the wall's own multipliers are left with the rest of its load.
/// The `forecast` is of the whole structure, whose first unknowns are those of the immersed `surface`.
template <int Dim>
void add_wall(Link& link, WallTie tie, const Vector& forecast, int surface) {
  using linalg::RowMatrix, linalg::SparseMatrix, linalg::detail::stack;
  Multipliers all = link.multipliers.empty() ? as_multipliers<Dim>(link) : std::move(link.multipliers);
  const auto size = forecast.size();
  const auto added = size - link.placement.size();
  const Vector at_wall = tie.pick.transpose() * Vector::Ones(tie.pick.rows());
  const RowMatrix read = all.trace * RowMatrix(tie.pick.transpose());
  const RowMatrix moved = read * tie.transfer;
  all.motion.conservativeResize(all.motion.rows(), size);
  all.grip.conservativeResize(size, size);
  const SparseMatrix cross =
      SparseMatrix(moved.transpose()) * all.stiffness.asDiagonal() * SparseMatrix(moved / 2 - all.motion);
  all.grip += cross + SparseMatrix(cross.transpose()) +
              SparseMatrix(tie.transfer.transpose()) * tie.stiffness.asDiagonal() * SparseMatrix(tie.transfer);
  all.motion -= moved;
  all.trace.prune([&](auto /*row*/, auto column, double /*value*/) { return at_wall[column] == 0; });
  all.spread -= SparseMatrix(RowMatrix(read * tie.pick).transpose());
  stack(all.bias, Vector::Zero(added));

  stack(all.stiffness, tie.stiffness);
  stack(all.offset, tie.load.cwiseQuotient(tie.stiffness));
  stack(all.trace, tie.pick);
  stack(all.motion, tie.transfer);
  for (SparseMatrix* columns : {&all.spread, &all.leaks, &all.pressures}) {
    columns->conservativeResize(columns->rows(), all.stiffness.size());
    columns->makeCompressed();
  }
  all.spread.rightCols(tie.pick.rows()) = SparseMatrix(tie.pick.transpose());

  link.normals.conservativeResizeLike(Eigen::MatrixXd::Zero(size, link.growth.size()));
  link.normals += tie.transfer.transpose() * (tie.pick * Eigen::MatrixXd(link.openings));
  link.openings.prune([&](auto row, auto /*column*/, double /*value*/) { return at_wall[row] == 0; });
  link.placement.conservativeResize(size);
  link.placement.tail(size - surface) = forecast.tail(size - surface);
  link.grip = SparseMatrix(size, size);
  link.multipliers = std::move(all);
  link.wall = std::move(tie);
}

}  // namespace coapt::interfaces::detail
