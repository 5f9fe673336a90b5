// The mixed spaces on the meshes that a mesh was refined from, as multigrid needs them.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/fem/mixed/space.hpp"
#include "coapt/linalg/multigrid/geometric_multigrid.hpp"

namespace coapt::fem::detail {

/// The pressures of a cell from those of its parent.
template <int Dim>
Eigen::MatrixXd nested_pressures(const MixedSpace<Dim>& fine, const MixedSpace<Dim>& coarse, int cell) {
  const auto& reference = fine.mesh().reference;
  if (!fine.continuous()) {
    const Vec<Dim> x = fine.centre(cell);
    return (Mat<Dim + 1>(coarse.linear_pressures(cell >> Dim, x)) *
            Mat<Dim + 1>(fine.linear_pressures(cell, x)).inverse())
        .transpose();
  }
  Eigen::MatrixXd result(reference.corners, reference.corners);
  for (int a = 0; a < reference.corners; ++a) {
    result.row(a) = reference.linear(reference.nodes[reference.children[cell % (1 << Dim)][a]]).col(0).transpose();
  }
  return result;
}

template <int Dim>
auto nested_unknowns(const MixedSpace<Dim>& fine, const MixedSpace<Dim>& coarse) {
  const auto& reference = fine.mesh().reference;
  const int n = fine.nodes();
  std::vector<Eigen::MatrixXd> children(1 << Dim, Eigen::MatrixXd::Zero(fine.layout()->rows(), fine.layout()->rows()));
  for (int k = 0; k < (1 << Dim); ++k) {
    for (int row = 0; row < Dim * n; ++row) {
      children[k].row(row).segment(row / n * n, n) =
          reference(reference.in_parent(k, reference.nodes[row % n])).col(0).transpose();
    }
  }
  std::vector<Eigen::MatrixXd> pressures;
  for (int cell = 0; cell < fine.mesh().cell_count(); ++cell) {
    pressures.push_back(nested_pressures(fine, coarse, cell));
  }
  return [children = std::move(children), pressures = std::move(pressures)](int cell) {
    Eigen::MatrixXd whole = children[cell % children.size()];
    whole.bottomRightCorner(pressures[cell].rows(), pressures[cell].cols()) = pressures[cell];
    return whole;
  };
}

/// The smoother takes the cells of all parts that are `whole` as its first group. The others are grouped by the cell
/// that they came from, up to `generations` back.
template <int Dim>
std::vector<linalg::detail::Coarsening> coarsenings(const MixedSpace<Dim>& finest, const std::vector<bool>& whole,
                                                    int generations) {
  std::vector<linalg::detail::Coarsening> result;
  int depth = 0;
  for (const auto* mesh = finest.mesh().coarser.get(); mesh != nullptr; mesh = mesh->coarser.get()) {
    ++depth;
  }
  for (MixedSpace<Dim> fine = finest; depth > 0; --depth) {
    std::map<int, std::vector<int>> groups;
    std::vector<int> parts(fine.mesh().cell_count() >> Dim);
    for (int cell = 0; cell < fine.mesh().cell_count(); ++cell) {
      parts[cell >> Dim] = fine.part(cell);
      groups[whole[fine.part(cell)] ? -1 : cell >> (Dim * std::min(depth, generations))].push_back(cell);
    }
    MixedSpace<Dim> coarse(fine.mesh().coarser, fine.rules(), fine.continuous(), std::move(parts));
    result.push_back({coarse.layout(), 1 << Dim, nested_unknowns(fine, coarse), {}});
    for (auto& group : groups) {
      result.back().groups.push_back(std::move(group.second));
    }
    fine = std::move(coarse);
  }
  return result;
}

}  // namespace coapt::fem::detail
