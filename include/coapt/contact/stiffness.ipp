// The bodies of what stiffness.hpp declares.
#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "coapt/contact/stiffness.hpp"

namespace coapt::contact::detail {

template <int Dim>
std::vector<double> nodal_stiffnesses(const solid::StructureView<Dim>& structure) {
  const auto nodes = structure.node_count();
  std::vector<Mat<Dim>> blocks(nodes, Mat<Dim>::Zero());
  solid::Tangent tangent = structure.tangent(Vector::Zero(structure.mass().size()), 0);
  for (const auto& entry : tangent.ties) {
    tangent.hessian.emplace_back(entry.row(), entry.col(), -entry.value());
  }
  for (const auto& entry : tangent.hessian) {
    const int i = entry.row() % structure.block();
    const int j = entry.col() % structure.block();
    if (entry.row() - i == entry.col() - j && i < Dim && j < Dim && entry.row() / structure.block() < nodes) {
      blocks[entry.row() / structure.block()](i, j) += entry.value();
    }
  }
  std::vector<double> result(nodes);
  std::ranges::transform(blocks, result.begin(), [](const Mat<Dim>& block) {
    return Eigen::SelfAdjointEigenSolver<Mat<Dim>>().computeDirect(block).eigenvalues()[Dim - 1];
  });
  return result;
}

}  // namespace coapt::contact::detail
