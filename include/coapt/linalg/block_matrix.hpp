// A sparse matrix with one dense block for each pair of neighbouring nodes.
#pragma once

#include <Eigen/SparseCore>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/core/parallel.hpp"
#include "coapt/core/types.hpp"
#include "coapt/linalg/pattern.hpp"

namespace coapt::linalg {

using SparseMatrix = Eigen::SparseMatrix<double>;
using Triplets = std::vector<Eigen::Triplet<double>>;

/// `B` unknowns a node. Copies share their pattern.
template <int B>
class BlockMatrix {
 public:
  using Block = Mat<B>;

  explicit BlockMatrix(std::shared_ptr<const Pattern> pattern)
      : pattern_(std::move(pattern)), blocks_(pattern_->entries(), Block::Zero()) {}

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
    const int* starts = pattern_->starts.data();
    const int* columns = pattern_->columns.data();
    parallel_for(nodes(), [&](Range rows) {
      for (int row = rows.begin; row < rows.end; ++row) {
        Vec<B> sum = Vec<B>::Zero();
        for (int k = starts[row]; k < starts[row + 1]; ++k) {
          sum += blocks_[k] * x.template segment<B>(B * columns[k]);
        }
        y.template segment<B>(B * row) = sum;
      }
    });
  }

  /// Every entry of every block, zeros too, so that the pattern does not depend on the values.
  [[nodiscard]] Triplets triplets() const {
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
  std::vector<Block> blocks_;
};

/// matrix x = load
template <int B>
struct System {
  BlockMatrix<B> matrix;
  Vector load;
};

inline SparseMatrix sparse_matrix(int rows, int columns, const Triplets& entries) {
  SparseMatrix matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace coapt::linalg
