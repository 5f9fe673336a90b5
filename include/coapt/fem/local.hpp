// Where a form puts what it computes on a batch of cells: straight into the global system.
#pragma once

#include <array>

#include "coapt/core/scatter.hpp"
#include "coapt/fem/cells.hpp"
#include "coapt/fem/space.hpp"

namespace coapt::fem {

/// Takes the blocks and the loads of a cell, as `Local` does.
template <class S, int B, class T = double>
concept Sink = requires(S& sink, const SmallMatrix<T, B>& block, const Small<T, B>& load) {
  sink.add(0, 0, block);
  sink.add(0, load);
};

namespace detail {

/// The cells of one call to a form. Lanes past `count` repeat the first.
template <Element E, int B, Real T>
struct Batch {
  typename Cells<E, T>::Indices cells{};
  std::array<const typename Space<E, B>::Offsets*, lanes<T>> offsets{};
  int count = 0;
};

}  // namespace detail

template <Element E, int B, Real T = double>
class Local {
 public:
  /// Additions to a node outside `rows`, or from a spare lane, are lost in `sink`.
  // NOLINTNEXTLINE(*-member-init): every member is computed below
  COAPT_INLINE Local(linalg::System<B>& system, const detail::Batch<E, B, T>& batch, const Cells<E, T>& cells,
                     Range rows, double* sink)
      : offsets_(batch.offsets) {
    const int* starts = system.matrix.pattern().starts.data();
    for (int lane = 0; lane < lanes<T>; ++lane) {
      COAPT_UNROLL
      for (int a = 0; a < node_count<E>; ++a) {
        const int node = cells.node(a, lane);
        const bool owned = lane < batch.count && rows.contains(node);
        rows_[a][lane] = owned ? system.matrix[starts[node]].data() : sink;
        loads_[a][lane] = owned ? system.load.data() + B * node : sink;
      }
    }
  }

  /// Adds to the matrix: `block[i][j]` couples component i of test function a to component j of trial function b.
  COAPT_INLINE void add(int a, int b, const SmallMatrix<T, B>& block) {
    std::array<T, B * B> by_column;        // NOLINT(*-member-init)
    std::array<double*, lanes<T>> blocks;  // NOLINT(*-member-init)
    COAPT_UNROLL
    for (int k = 0; k < B * B; ++k) {
      by_column[k] = block[k % B][k / B];
    }
    COAPT_UNROLL
    for (int lane = 0; lane < lanes<T>; ++lane) {
      blocks[lane] = rows_[a][lane] + std::ptrdiff_t{B} * B * (*offsets_[lane])[a][b];
    }
    coapt::detail::scatter_add(by_column, blocks);
  }

  /// Adds to the load of test function a.
  COAPT_INLINE void add(int a, const Small<T, B>& load) { coapt::detail::scatter_add(load, loads_[a]); }

 private:
  std::array<const typename Space<E, B>::Offsets*, lanes<T>> offsets_;
  std::array<std::array<double*, lanes<T>>, node_count<E>> rows_;
  std::array<std::array<double*, lanes<T>>, node_count<E>> loads_;
};

}  // namespace coapt::fem
