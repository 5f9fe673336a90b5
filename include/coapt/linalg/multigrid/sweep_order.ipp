// The bodies of what sweep_order.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/linalg/multigrid/sweep_order.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC SweepOrder::SweepOrder(const Pattern& pattern)
    : threads_(pattern.parts()), lists_(2 * threads_), list_of_(pattern.rows()), places_(pattern.rows()) {
  const auto in_seam = [&](int row, int begin) { return pattern.columns[pattern.starts[row]] < begin; };
  std::vector<int> begins(threads_ + 1, pattern.rows());
  begins[0] = 0;
  for (int part = 1; part < threads_; ++part) {
    const Range rows = pattern.part(part, threads_);
    int seam = 0;
    for (int row = rows.begin; row < rows.end; ++row) {
      seam += in_seam(row, rows.begin) ? 1 : 0;
    }
    begins[part] = std::max(begins[part - 1], rows.begin - seam * (threads_ - part) / threads_);  // even interiors
  }
  for (int part = 0; part < threads_; ++part) {
    for (int row = begins[part]; row < begins[part + 1]; ++row) {
      list_of_[row] = in_seam(row, begins[part]) ? threads_ + part : part;
      places_[row] = static_cast<int>(lists_[list_of_[row]].size());
      lists_[list_of_[row]].push_back(row);
    }
  }
}

COAPT_FUNC bool SweepOrder::precedes(int first, int second) const {
  if (std::max(first, second) >= std::ssize(list_of_)) {
    return false;
  }
  const int a = list_of_[first];
  const int b = list_of_[second];
  return a == b ? first < second : a < threads_ && b >= threads_;
}

}  // namespace coapt::linalg::detail
