// The bodies of what measures.hpp declares.
#pragma once

#include <Eigen/Eigenvalues>

#include "coapt/post/measures.hpp"

namespace coapt::post::detail {

COAPT_FUNC Vec<3> least_axis(const Mat<3>& moments) {
  return Eigen::SelfAdjointEigenSolver<Mat<3>>().computeDirect(moments).eigenvectors().col(0);
}

}  // namespace coapt::post::detail
