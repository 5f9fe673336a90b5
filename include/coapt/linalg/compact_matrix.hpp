// The preconditioner's copy of a block matrix: single precision, each node padded to one SIMD register.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "coapt/core/simd.hpp"
#include "coapt/linalg/block_matrix.hpp"

namespace coapt::linalg::detail {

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

template <int B>
COAPT_INLINE CompactBlock<B> product(const CompactBlock<B>& a, const CompactBlock<B>& b) {
  CompactBlock<B> result;
  COAPT_UNROLL
  for (int j = 0; j < B; ++j) {
    result.col(j) = times<B>(a, b.col(j));
  }
  return result;
}

template <int B>
struct CompactMatrix {
  std::shared_ptr<const Pattern> pattern;
  std::vector<CompactBlock<B>> blocks;

  /// Becomes diag(scale) matrix diag(scale), which keeps the entries in single precision's range in any units.
  void assign(const BlockMatrix<B>& matrix, const Vec<B>& scale) {
    pattern = matrix.shared_pattern();
    blocks.resize(pattern->entries(), CompactBlock<B>::Zero());
    const Mat<B> factors = scale * scale.transpose();
    parallel_for(
        pattern->entries(),
        [&](Range range) {
          for (int k = range.begin; k < range.end; ++k) {
            const Mat<B> scaled = matrix[k].cwiseProduct(factors);
            blocks[k].template topRows<B>() = scaled.template cast<float>();
          }
        },
        32768);
  }

  /// r = b - A x
  void residual(const CompactVector& b, const CompactVector& x, CompactVector& r) const {
    r.resize(b.size());
    const int* starts = pattern->starts.data();
    const int* columns = pattern->columns.data();
    const CompactBlock<B>* values = blocks.data();
    const Quad* known = x.data();
    parallel_for(pattern->rows(), [&](Range rows) {
      for (int row = rows.begin; row < rows.end; ++row) {
        Quad sum = b[row];
        for (int k = starts[row]; k < starts[row + 1]; ++k) {
          sum -= times<B>(values[k], known[columns[k]]);
        }
        r[row] = sum;
      }
    });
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
