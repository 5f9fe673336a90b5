// The Eigen types that the whole library speaks in.
#pragma once

#include <fmt/format.h>

#include <Eigen/Core>
#include <string>

namespace coapt {

/// A point or a vector in space.
template <int Dim>
using Vec = Eigen::Matrix<double, Dim, 1>;

template <int Dim>
using Mat = Eigen::Matrix<double, Dim, Dim>;

/// All the unknowns of a model, node after node.
using Vector = Eigen::VectorXd;

/// One column a node.
template <int Rows>
using Nodal = Eigen::Matrix<double, Rows, Eigen::Dynamic>;

/// A point as "(x, y)", for messages.
template <int Dim>
std::string to_text(const Vec<Dim>& x) {
  std::string text;
  for (int i = 0; i < Dim; ++i) {
    text += fmt::format("{}{:g}", i == 0 ? "(" : ", ", x[i]);
  }
  return text + ")";
}

}  // namespace coapt
