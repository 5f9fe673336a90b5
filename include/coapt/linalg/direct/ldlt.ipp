// The bodies of what ldlt.hpp declares.
#pragma once

#include "coapt/linalg/direct/ldlt.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC bool PatternWatch::changed(const SparseMatrix& matrix) {
  std::vector<int> next(matrix.outerIndexPtr(), matrix.outerIndexPtr() + matrix.cols());
  next.insert(next.end(), matrix.innerIndexPtr(), matrix.innerIndexPtr() + matrix.nonZeros());
  next.swap(last_);
  return next != last_;
}

}  // namespace coapt::linalg::detail
