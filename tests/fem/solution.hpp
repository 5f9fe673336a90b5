// Solves the symmetric systems of these tests without the library's own solvers.
#pragma once

#include <Eigen/SparseCholesky>

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::testing {

template <int B>
linalg::SparseMatrix matrix_of(const linalg::System<B>& system) {
  return linalg::sparse_matrix(system.matrix.size(), system.matrix.size(), system.matrix.triplets());
}

/// One column a node.
template <int B>
Nodal<B> solution_of(const linalg::System<B>& system) {
  const Vector x = Eigen::SimplicialLDLT<linalg::SparseMatrix>(matrix_of(system)).solve(system.load);
  return Eigen::Map<const Nodal<B>>(x.data(), B, system.matrix.nodes());
}

}  // namespace coapt::testing
