// The nearest convex stiffness to that of an element.
#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include "coapt/core/types.hpp"

namespace coapt::solid::detail {

/// Drops its negative eigenvalues, with displacements and angles each scaled to a mean diagonal of one. Each node has
/// `Dim` of the former and then its angles.
template <int Dim, int Size>
void make_convex(Mat<Size>& hessian) {
  constexpr int block = 2 * Dim - 1;
  using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, 20, 20>;  // one type for every element
  Eigen::Matrix<double, block, Size / block> scales = hessian.diagonal().cwiseAbs().reshaped(block, Size / block);
  scales.template topRows<Dim>().setConstant(scales.template topRows<Dim>().mean());
  scales.template bottomRows<Dim - 1>().setConstant(scales.template bottomRows<Dim - 1>().mean());
  const Mat<Size> outer = (scales.reshaped() * scales.reshaped().transpose()).cwiseSqrt();
  const Matrix scaled = hessian.cwiseQuotient(outer);
  if (Eigen::LLT<Matrix>(scaled + 1e-6 * Matrix::Identity(Size, Size)).info() != Eigen::Success) {
    const Eigen::SelfAdjointEigenSolver<Matrix> modes(scaled);
    for (int k = 0; k < Size && modes.eigenvalues()[k] < 0; ++k) {
      const Vec<Size> mode = modes.eigenvectors().col(k);
      hessian -= modes.eigenvalues()[k] * outer.cwiseProduct(mode * mode.transpose());
    }
  }
}

}  // namespace coapt::solid::detail
