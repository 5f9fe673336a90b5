// The scale that contact takes its stiffness from.
#pragma once

#include <Eigen/Eigenvalues>
#include <vector>

#include "coapt/solid/structure.hpp"

namespace coapt::contact::detail {

/// Of each node at rest, in its stiffest direction: about 2 E t/h for a beam, and 3 E t for a shell.
template <solid::Structure S>
std::vector<double> nodal_stiffnesses(const S& structure) {
  const auto nodes = std::ssize(structure.mesh().points());
  std::vector<Mat<S::dim>> blocks(nodes, Mat<S::dim>::Zero());
  for (const auto& entry : structure.tangent(Vector::Zero(S::block * nodes), 0).hessian) {
    const int i = entry.row() % S::block;
    const int j = entry.col() % S::block;
    if (entry.row() - i == entry.col() - j && i < S::dim && j < S::dim) {
      blocks[entry.row() / S::block](i, j) += entry.value();
    }
  }
  std::vector<double> result(nodes);
  std::ranges::transform(blocks, result.begin(), [](const Mat<S::dim>& block) {
    return Eigen::SelfAdjointEigenSolver<Mat<S::dim>>().computeDirect(block).eigenvalues()[S::dim - 1];
  });
  return result;
}

}  // namespace coapt::contact::detail
