// Work on long vectors, shared among threads and done in stretches that stay in the first cache.
#pragma once

#include <cmath>
#include <functional>

#include "coapt/core/parallel.hpp"
#include "coapt/core/types.hpp"

namespace coapt::linalg::detail {

/// Calls `work(begin, length, sums)` on stretches that cover `size` entries, and gives the total of `count` sums.
Vector sum_stretches(int size, int count, const std::function<void(int, int, Vector&)>& work);

void for_each_stretch(int size, const std::function<void(int, int)>& work);

/// Of an expression that is taken entry by entry.
template <class Values>
double norm_of(const Eigen::MatrixBase<Values>& values) {
  const auto add = [&](int begin, int length, Vector& sum) { sum[0] += values.segment(begin, length).squaredNorm(); };
  return std::sqrt(sum_stretches(static_cast<int>(values.size()), 1, add)[0]);
}

template <class Values>
void assign(Vector& target, const Eigen::MatrixBase<Values>& values) {
  target.resize(values.size());
  for_each_stretch(static_cast<int>(values.size()),
                   [&](int begin, int length) { target.segment(begin, length) = values.segment(begin, length); });
}

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/matrix/vectors.ipp"
#endif
