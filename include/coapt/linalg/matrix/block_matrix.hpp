// A sparse matrix with one dense block for each pair of neighbouring nodes.
#pragma once

#include <Eigen/SparseCore>
#include <concepts>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/core/pages.hpp"
#include "coapt/core/types.hpp"
#include "coapt/linalg/matrix/pattern.hpp"

namespace coapt::linalg {

using SparseMatrix = Eigen::SparseMatrix<double>;
using RowMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Triplets = std::vector<Eigen::Triplet<double>>;

namespace detail {

/// The blocks of a matrix, in the order of its pattern.
template <class M, int B>
concept BlockRows = requires(const M& matrix) {
  { matrix.shared_pattern() } -> std::convertible_to<std::shared_ptr<const Pattern>>;
  { matrix[0] } -> std::convertible_to<const Mat<B>&>;
};

}  // namespace detail

/// `B` unknowns a node. Copies share their pattern.
template <int B>
class BlockMatrix {
 public:
  using Block = Mat<B>;

  explicit BlockMatrix(std::shared_ptr<const Pattern> pattern)
      : pattern_(std::move(pattern)), blocks_(pattern_->entries() + 1, Block::Zero()) {}

  [[nodiscard]] const Pattern& pattern() const { return *pattern_; }
  [[nodiscard]] const std::shared_ptr<const Pattern>& shared_pattern() const { return pattern_; }
  [[nodiscard]] int nodes() const { return pattern_->rows(); }
  [[nodiscard]] int size() const { return B * nodes(); }

  [[nodiscard]] Block& operator[](int offset) { return blocks_[offset]; }
  [[nodiscard]] const Block& operator[](int offset) const { return blocks_[offset]; }
  [[nodiscard]] Block& operator()(int row, int column) { return blocks_[pattern_->offset(row, column)]; }
  [[nodiscard]] const Block& operator()(int row, int column) const { return blocks_[pattern_->offset(row, column)]; }

  /// y = A x
  void multiply(const Vector& x, Vector& y) const {
    y.resize(size());
    multiply(x, y.head(size()));
  }

  /// The same into the head of a longer vector.
  void multiply(const Vector& x, Eigen::VectorBlock<Vector> y) const {
    const auto term = [values = blocks_.data(), known = x.data()](int k, int column) __attribute__((always_inline)) {
      if constexpr (B < 4) {  // larger blocks come faster without
        coapt::detail::fetch_ahead(values + k);
      }
      return Vec<B>(values[k].lazyProduct(Vec<B>::Map(known + B * column)));
    };
    pattern_->template sum_rows<Vec<B>>(
        term, [to = y.data()](int row, const Vec<B>& sum) { Vec<B>::Map(to + B * row) = sum; });
    complete(y.data());
  }

  /// If the matrix is in parts, gives every rank the values that each found for its own rows.
  void complete(double* values) const {
    if (pattern_->partition) {
      pattern_->partition->template complete<B>(values);
    }
  }

  /// Every entry of every block, zeros too, so that the pattern does not depend on the values.
  [[nodiscard]] Triplets triplets() const {
    require(!pattern_->partition, "a matrix that is spread over ranks cannot be listed whole");
    Triplets result;
    result.reserve(blocks_.size() * B * B);
    for (int row = 0; row < nodes(); ++row) {
      for (int k = pattern_->starts[row]; k < pattern_->starts[row + 1]; ++k) {
        for (int i = 0; i < B * B; ++i) {
          result.emplace_back(B * row + i % B, B * pattern_->columns[k] + i / B, blocks_[k](i));
        }
      }
    }
    return result;
  }

 private:
  std::shared_ptr<const Pattern> pattern_;
  coapt::detail::Paged<Block> blocks_;  // and a spare one, for what is added to the rows of other ranks
};

/// matrix x = load
template <int B>
struct System {
  BlockMatrix<B> matrix;
  Vector load;
};

SparseMatrix sparse_matrix(int rows, int columns, const Triplets& entries);

}  // namespace coapt::linalg

#ifndef COAPT_COMPILED
#include "coapt/linalg/matrix/block_matrix.ipp"
#endif
