// The bodies of what aggregation.hpp declares.
#pragma once

#include "coapt/linalg/multigrid/aggregation.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC Aggregates aggregate(const Transfer& graph) {
  const Pattern& pattern = graph.pattern;
  std::vector<int> founded(pattern.rows(), -1);
  int count = 0;
  for (int node = 0; node < pattern.rows(); ++node) {
    const auto first = pattern.row(node).begin();
    const auto last = std::ranges::lower_bound(pattern.row(node), pattern.rows());
    if (!pattern.row(node).empty() && founded[node] < 0 &&
        std::all_of(first, last, [&](int other) { return founded[other] < 0; })) {
      std::for_each(first, last, [&](int other) { founded[other] = count; });
      founded[node] = count++;
    }
  }
  Aggregates result{founded, count};
  for (int node = 0; node < pattern.rows(); ++node) {
    float strongest = 0;
    for (int k = pattern.starts[node]; founded[node] < 0 && k < pattern.starts[node + 1]; ++k) {
      if (pattern.columns[k] < pattern.rows() && founded[pattern.columns[k]] >= 0 && graph.weights[k] > strongest) {
        strongest = graph.weights[k];
        result.of_node[node] = founded[pattern.columns[k]];
      }
    }
  }
  return result;
}

}  // namespace coapt::linalg::detail
