// What turns a block matrix into that of a method with other equations, and more unknowns, around an interface.
#pragma once

#include <vector>

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg {

RowMatrix row_matrix(int rows, int columns, const Triplets& entries);

/// The amended matrix is [A 0; 0 0] + addition. The other members tell multigrid how to precondition it.
struct Amendment {
  RowMatrix addition;
  std::vector<int> patch;  ///< unknowns that are solved for directly, together with those of a border
  /// For added unknowns that lie outside the patch: all the unknowns in terms of those of A, and a factor from each
  /// residual to its correction.
  RowMatrix embedding{};
  Vector relaxation{};
};

}  // namespace coapt::linalg

#ifndef COAPT_COMPILED
#include "coapt/linalg/operator/amendment.ipp"
#endif
