// The bodies of what gmres.hpp declares.
#pragma once

#include "coapt/linalg/krylov/gmres.hpp"

namespace coapt::linalg {

COAPT_FUNC Vector& Gmres::slot(std::vector<Vector>& vectors, int k) {
  vectors.resize(std::max<std::size_t>(vectors.size(), k + 1));
  return vectors[k];
}

/// Weighs basis vector `count`, and gives its products with the earlier ones, for classical Gram-Schmidt.
COAPT_FUNC Vector Gmres::project(int count, const Vector& weights) {
  Vector& vector = basis_[count];
  return detail::sum_stretches(static_cast<int>(vector.size()), count, [&](int begin, int length, Vector& sums) {
    auto stretch = vector.segment(begin, length);
    stretch.array() *= weights.segment(begin, length).array();
    for (int i = 0; i < count; ++i) {
      sums[i] += basis_[i].segment(begin, length).dot(stretch);
    }
  });
}

/// Gives the length of the sum.
COAPT_FUNC double Gmres::add_combination(const std::vector<Vector>& vectors, const Vector& amounts, Vector& sum) {
  const auto add = [&](int begin, int length, Vector& square) {
    auto stretch = sum.segment(begin, length);
    for (int i = 0; i < amounts.size(); ++i) {
      stretch += amounts[i] * vectors[i].segment(begin, length);
    }
    square[0] += stretch.squaredNorm();
  };
  return std::sqrt(detail::sum_stretches(static_cast<int>(sum.size()), 1, add)[0]);
}

}  // namespace coapt::linalg
