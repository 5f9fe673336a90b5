// The preconditioner's copy of a block matrix: single precision, each node padded to one SIMD register.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "coapt/core/pages.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg::detail {

using coapt::detail::fetch_ahead;
using coapt::detail::Paged;

using Quad = Eigen::Vector4f;
using CompactVector = std::vector<Quad>;

template <int B>
  requires(B <= 4)
using CompactBlock = Eigen::Matrix<float, 4, B>;

template <int B>
COAPT_INLINE Quad times(const CompactBlock<B>& block, const Quad& x) {
  Quad sum = block.col(0) * x[0];
  COAPT_UNROLL
  for (int j = 1; j < B; ++j) {
    sum += block.col(j) * x[j];
  }
  return sum;
}

/// Columns beyond the last row are those of ghosts: nodes whose rows another rank has.
template <int B>
struct CompactMatrix {
  std::shared_ptr<const Pattern> pattern;
  Paged<CompactBlock<B>> blocks;

  /// Becomes S matrix S. S is `scale`, which keeps the entries in single precision's range in any units, times the
  /// `units` of each node.
  template <BlockRows<B> Matrix>
  void assign(const Matrix& matrix, const Vec<B>& scale, const CompactVector& units) {
    pattern = matrix.shared_pattern();
    blocks.resize(pattern->entries());
    const Mat<B> factors = scale * scale.transpose();
    const int* starts = pattern->starts.data();
    const int* columns = pattern->columns.data();
    pattern->share_rows([&](Range rows) {
      for (int row = rows.begin; row < rows.end; ++row) {
        const Quad& left = units[row];
        for (int k = starts[row]; k < starts[row + 1]; ++k) {
          const Mat<B>& block = matrix[k];
          fetch_ahead(&block);
          CompactBlock<B> scaled = CompactBlock<B>::Zero();
          COAPT_UNROLL
          for (int i = 0; i < B * B; ++i) {
            scaled(i % B, i / B) = static_cast<float>(block(i) * factors(i));
          }
          COAPT_UNROLL
          for (int j = 0; j < B; ++j) {
            blocks[k].col(j) = scaled.col(j).cwiseProduct(left) * units[columns[k]][j];
          }
        }
      }
    });
  }

  /// A function that gives one row of A x. It holds plain pointers, which a loop keeps in registers.
  [[nodiscard]] auto rows_times(const CompactVector& x) const {
    return [starts = pattern->starts.data(), columns = pattern->columns.data(), values = blocks.data(),
            known = x.data()](int row) __attribute__((always_inline)) {
      Quad sum = Quad::Zero();
      for (int k = starts[row]; k < starts[row + 1]; ++k) {
        fetch_ahead(values + k);
        sum += times<B>(values[k], known[columns[k]]);
      }
      return sum;
    };
  }

  /// Calls `take(row, value)` for each row of A x.
  template <std::invocable<int, const Quad&> Take>
  void multiply(const CompactVector& x, const Take& take) const {
    const auto term = [values = blocks.data(), known = x.data()](int k, int column)
                          __attribute__((always_inline)) { return times<B>(values[k], known[column]); };
    pattern->sum_rows<Quad>(term, take);
  }

  /// r = b - A x
  void residual(const CompactVector& b, const CompactVector& x, CompactVector& r) const {
    multiply(x, [load = b.data(), rest = r.data()](int row, const Quad& value) { rest[row] = load[row] - value; });
  }

  void archive(Archive& archive) {
    Pattern copy = pattern ? *pattern : Pattern{};
    archive("pattern", copy);
    archive("blocks", blocks);
    if (archive.loading()) {
      pattern = std::make_shared<const Pattern>(std::move(copy));
    }
  }
};

}  // namespace coapt::linalg::detail
