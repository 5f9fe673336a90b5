// Some columns of a block matrix, whole on every rank.
#pragma once

#include <vector>

#include "coapt/linalg/operator/amendment.hpp"

namespace coapt::linalg::detail {

/// Those of all but the last unknown of each of the nodes, in their order. Ranks share vectors only, so each pass
/// hands round the next such block of every row, with its node's place in its last column.
template <int B>
RowMatrix leading_columns(const BlockMatrix<B>& matrix, const std::vector<int>& nodes) {
  const Pattern& pattern = matrix.pattern();
  std::vector<int> places(matrix.nodes());  // from one
  for (int k = 0; const int node : nodes) {
    places[node] = ++k;
  }
  std::vector<int> next = pattern.starts;
  Eigen::Matrix<double, Eigen::Dynamic, B> blocks(matrix.size(), B);
  Triplets entries;
  for (std::size_t before = 1; before != entries.size();) {
    before = entries.size();
    for (int row = 0; row < matrix.nodes(); ++row) {
      int& k = next[row];
      for (; k < pattern.starts[row + 1] && places[pattern.columns[k]] == 0; ++k) {
      }
      blocks(B * row, B - 1) = 0;
      if (k < pattern.starts[row + 1]) {
        blocks.template middleRows<B>(B * row) = matrix[k];
        blocks(B * row, B - 1) = places[pattern.columns[k++]];
      }
    }
    for (int column = 0; column < B; ++column) {
      matrix.complete(blocks.col(column).data());
    }
    for (int row = 0; row < matrix.size(); row += B) {
      for (int k = 0, place = static_cast<int>(blocks(row, B - 1)) - 1; place >= 0 && k < B * (B - 1); ++k) {
        entries.emplace_back(row + k / (B - 1), (B - 1) * place + k % (B - 1), blocks(row + k / (B - 1), k % (B - 1)));
      }
    }
  }
  return row_matrix(matrix.size(), (B - 1) * static_cast<int>(nodes.size()), entries);
}

}  // namespace coapt::linalg::detail
