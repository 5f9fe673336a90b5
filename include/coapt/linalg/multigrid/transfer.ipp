// The bodies of what transfer.hpp declares.
#pragma once

#include <numeric>

#include "coapt/linalg/multigrid/transfer.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC void Transfer::multiply(const CompactVector& x, CompactVector& y, bool keep) const {
  pattern.share_rows([&](Range rows) {
    const int* starts = pattern.starts.data();
    const int* columns = pattern.columns.data();
    const float* factors = weights.data();
    const Quad* from = x.data();
    Quad* to = y.data();
    for (int row = rows.begin; row < rows.end; ++row) {
      Quad sum = keep ? to[row] : Quad::Zero();
      for (int k = starts[row]; k < starts[row + 1]; ++k) {
        sum += factors[k] * from[columns[k]];
      }
      to[row] = sum;
    }
  });
}

COAPT_FUNC Transfer Transfer::transposed() const {
  Transfer result{.pattern = {}, .weights = weights, .sources = pattern.rows()};
  auto& starts = result.pattern.starts;
  starts.assign(sources + 1, 0);
  for (const int column : pattern.columns) {
    ++starts[column + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  result.pattern.columns.resize(weights.size());
  std::vector<int> next = starts;
  for (int row = 0; row < pattern.rows(); ++row) {
    for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
      const int place = next[pattern.columns[k]]++;
      result.pattern.columns[place] = row;
      result.weights[place] = weights[k];
    }
  }
  return result;
}

COAPT_FUNC void Transfer::archive(Archive& archive) {
  archive("pattern", pattern);
  archive("weights", weights);
  archive("sources", sources);
}

}  // namespace coapt::linalg::detail
