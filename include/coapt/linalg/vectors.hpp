// Work on long vectors, shared among threads and done in stretches that stay in the first cache.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>

#include "coapt/core/parallel.hpp"
#include "coapt/core/types.hpp"

namespace coapt::linalg::detail {

/// Calls `work(begin, length, sums)` on stretches that cover `size` entries, and gives the total of `count` sums.
template <std::invocable<int, int, Vector&> Work>
Vector sum_stretches(int size, int count, const Work& work) {
  constexpr int stretch = 1024;
  const int parts = part_count(size, 12 * stretch);
  Eigen::MatrixXd partial(count, parts);
  for_each_part(parts, [&](int part) {
    Vector sums = Vector::Zero(count);
    const Range range = part_of(size, part, parts);
    for (int begin = range.begin; begin < range.end; begin += stretch) {
      work(begin, std::min(stretch, range.end - begin), sums);
    }
    partial.col(part) = sums;
  });
  return partial.rowwise().sum();
}

template <std::invocable<int, int> Work>
void for_each_stretch(int size, const Work& work) {
  sum_stretches(size, 0, [&](int begin, int length, Vector& /*sums*/) { work(begin, length); });
}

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
