// The bodies of what amendment.hpp declares.
#pragma once

#include "coapt/linalg/operator/amendment.hpp"

namespace coapt::linalg {

COAPT_FUNC RowMatrix row_matrix(int rows, int columns, const Triplets& entries) {
  RowMatrix matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace coapt::linalg
