// The bodies of what vectors.hpp declares.
#pragma once

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

#include "coapt/linalg/matrix/vectors.hpp"

namespace coapt::linalg::detail {

inline constexpr int stretch_length = 1024;

inline int stretch_parts(int size) { return part_count(size, 12 * stretch_length); }

template <std::invocable<int, int> Work>
void for_each_stretch_of(Range range, const Work& work) {
  for (int begin = range.begin; begin < range.end; begin += stretch_length) {
    work(begin, std::min(stretch_length, range.end - begin));
  }
}

COAPT_FUNC Vector sum_stretches(int size, int count, const std::function<void(int, int, Vector&)>& work) {
  const int parts = stretch_parts(size);
  std::vector<Vector> partial(parts);
  for_each_part(parts, [&](int part) {
    Vector sums = Vector::Zero(count);
    for_each_stretch_of(part_of(size, part, parts), [&](int begin, int length) { work(begin, length, sums); });
    partial[part] = std::move(sums);
  });
  std::for_each(partial.begin() + 1, partial.end(), [&](const Vector& sums) { partial[0] += sums; });
  return partial[0];
}

COAPT_FUNC void for_each_stretch(int size, const std::function<void(int, int)>& work) {
  const int parts = stretch_parts(size);
  for_each_part(parts, [&](int part) { for_each_stretch_of(part_of(size, part, parts), work); });
}

}  // namespace coapt::linalg::detail
