// The fluid's side of one coupled step: its system with the structure's drag in it.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/interface/link.hpp"
#include "coapt/linalg/solver.hpp"

namespace coapt::coupling::detail {

/// Appends a sparse matrix times `factor` with its first entry at (row, column).
inline void append(const linalg::SparseMatrix& matrix, double factor, int row, int column, linalg::Triplets& entries) {
  for (int j = 0; j < matrix.cols(); ++j) {
    for (linalg::SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
      entries.emplace_back(row + entry.row(), column + j, factor * entry.value());
    }
  }
}

template <class Flow>
class LinkedFlow {
 public:
  static constexpr int block = Flow::block;

  /// Assembles the step with `transpose(trace) drag trace` added. A node of the structure lies in one cell, so this
  /// leaves the pattern alone.
  LinkedFlow(Flow& flow, const stepping::Step& step, const interfaces::Link& link, const linalg::SparseMatrix& drag)
      : flow_(&flow), guess_(assemble(flow, step, link, drag)), op_(flow.system().matrix) {
    flow.solver().prepare(flow.system().matrix);
  }

  [[nodiscard]] int size() const { return static_cast<int>(guess_.size()); }
  [[nodiscard]] const Vector& guess() const { return guess_; }
  [[nodiscard]] const Vector& load() const { return flow_->system().load; }
  [[nodiscard]] const linalg::Operator<block>& op() const { return op_; }

  /// Forces on the fluid, one a column, without their parts on prescribed velocities.
  [[nodiscard]] linalg::SparseMatrix unconstrained(const linalg::SparseMatrix& forces) const {
    linalg::Triplets entries;
    for (int j = 0; j < forces.cols(); ++j) {
      for (linalg::SparseMatrix::InnerIterator entry(forces, j); entry; ++entry) {
        const int node = static_cast<int>(entry.row()) / block;
        const Vec<block> kept = entry.value() * flow_->constraints().free(node).col(entry.row() % block);
        for (int i = 0; i < block; ++i) {
          if (kept[i] != 0) {
            entries.emplace_back(block * node + i, j, kept[i]);
          }
        }
      }
    }
    return linalg::sparse_matrix(size(), static_cast<int>(forces.cols()), entries);
  }

  /// The border [A -forces; -transpose(forces) corner].
  [[nodiscard]] linalg::Border border(const linalg::SparseMatrix& forces, const linalg::SparseMatrix& corner) const {
    linalg::Triplets entries;
    append(forces, -1, 0, size(), entries);
    entries.reserve(2 * entries.size() + corner.nonZeros());
    for (std::size_t k = 0, count = entries.size(); k < count; ++k) {
      entries.emplace_back(entries[k].col(), entries[k].row(), entries[k].value());
    }
    append(corner, 1, size(), size(), entries);
    return {size(), static_cast<int>(corner.cols()), entries};
  }

 private:
  static Vector assemble(Flow& flow, const stepping::Step& step, const interfaces::Link& link,
                         const linalg::SparseMatrix& drag) {
    auto& matrix = flow.assemble(step, link.reinforcement).matrix;
    const linalg::SparseMatrix spread = link.trace.transpose();
    using Entry = linalg::SparseMatrix::InnerIterator;
    for (int k = 0; k < drag.cols(); ++k) {
      for (Entry tie(drag, k); tie; ++tie) {
        for (Entry test(spread, tie.row()); test; ++test) {
          for (Entry trial(spread, k); trial; ++trial) {
            matrix(test.index() / block, trial.index() / block)(test.index() % block, trial.index() % block) +=
                test.value() * tie.value() * trial.value();
          }
        }
      }
    }
    return flow.constrain(step);
  }

  Flow* flow_;
  Vector guess_;
  linalg::Operator<block> op_;
};

}  // namespace coapt::coupling::detail
