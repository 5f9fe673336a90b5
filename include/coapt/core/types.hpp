// The Eigen types that the whole library speaks in.
#pragma once

#include <fmt/format.h>

#include <Eigen/Core>
#include <array>
#include <limits>
#include <string>

#include "coapt/core/flags.hpp"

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

namespace detail {

template <int Dim>
std::array<double, 3> padded(const Vec<Dim>& x) {
  return {x[0], x[1], Dim == 3 ? x[Dim - 1] : 0};
}

/// The default of a point that must be given, so that leaving it out is noticed.
template <int Dim>
Vec<Dim> unset() {
  return Vec<Dim>::Constant(std::numeric_limits<double>::quiet_NaN());
}

}  // namespace detail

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
