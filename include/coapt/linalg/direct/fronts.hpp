// The order and the dense fronts in which a sparse symmetric matrix is eliminated.
#pragma once

#include <vector>

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg::detail {

/// Nodes that are eliminated together.
struct Front {
  std::vector<int> nodes;  ///< the pivots, then the later nodes that they are coupled to, in the order of elimination
  int pivots = 0;
  std::vector<int> children;  ///< earlier fronts that leave their remainders to this one
};

/// A minimum-degree order of the nodes, with `block` unknowns each.
class Fronts {
 public:
  std::vector<Front> fronts;
  std::vector<int> places;  ///< of each node in the order

  /// The fronts of whole subtrees for each thread, and last those above them. Each list is in order.
  std::vector<std::vector<int>> shares{{}};

  Fronts() = default;
  Fronts(const SparseMatrix& matrix, int block);

 private:
  /// By rank in the minimum-degree order.
  struct Column {
    std::vector<int> pivots;  // empty once its parent has taken them
    std::vector<int> later;
    std::vector<int> children;
  };

  static SparseMatrix node_graph(const SparseMatrix& matrix, int block);
  static void absorb(std::vector<Column>& columns, int k);
  void share_out(int threads);
  void collect(const std::vector<Column>& columns, const Eigen::VectorXi& nodes);
};

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/direct/fronts.ipp"
#endif
