// The bodies of what block_matrix.hpp declares.
#pragma once

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg {

COAPT_FUNC SparseMatrix sparse_matrix(int rows, int columns, const Triplets& entries) {
  SparseMatrix matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace coapt::linalg
