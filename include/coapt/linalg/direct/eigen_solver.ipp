// The bodies of what eigen_solver.hpp declares.
#pragma once

#include "coapt/linalg/direct/eigen_solver.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC Vector equilibrate(SparseMatrix& matrix) {
  const Eigen::ArrayXd diagonal = matrix.diagonal().cwiseAbs();
  Vector scale = (diagonal > 0).select(diagonal.rsqrt(), 1.0);
  for (int column = 0; column < matrix.cols(); ++column) {
    for (SparseMatrix::InnerIterator entry(matrix, column); entry; ++entry) {
      entry.valueRef() *= scale[entry.row()] * scale[column];
    }
  }
  return scale;
}

}  // namespace coapt::linalg::detail
