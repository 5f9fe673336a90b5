// Interpolation between two levels of a multigrid method, and the coarse matrix that it induces.
#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

#include "coapt/linalg/compact_matrix.hpp"

namespace coapt::linalg::detail {

/// Sums the entries of one sparse row at a time.
template <class Value>
class RowAccumulator {
 public:
  explicit RowAccumulator(int columns) : values_(columns), used_(columns, 0) {}

  COAPT_INLINE void add(int column, const Value& value) {
    if (used_[column] != 0) {
      values_[column] += value;
    } else {
      used_[column] = 1;
      values_[column] = value;
      touched_.push_back(column);
    }
  }

  /// Appends the row to a matrix, and starts the next.
  void flush(Pattern& pattern, std::vector<Value>& values) {
    std::ranges::sort(touched_);
    for (const int column : touched_) {
      pattern.columns.push_back(column);
      values.push_back(values_[column]);
      used_[column] = 0;
    }
    pattern.end_row();
    touched_.clear();
  }

 private:
  std::vector<Value> values_;
  std::vector<int> used_;
  std::vector<int> touched_;
};

/// A sparse matrix of weights that treats all the unknowns of a node alike.
struct Transfer {
  Pattern pattern;
  std::vector<float> weights;
  int sources = 0;  ///< the number of columns

  /// y += T x
  void add_product(const CompactVector& x, CompactVector& y) const {
    parallel_for(pattern.rows(), [&](Range rows) {
      const int* starts = pattern.starts.data();
      const int* columns = pattern.columns.data();
      for (int row = rows.begin; row < rows.end; ++row) {
        Quad sum = y[row];
        for (int k = starts[row]; k < starts[row + 1]; ++k) {
          sum += weights[k] * x[columns[k]];
        }
        y[row] = sum;
      }
    });
  }

  [[nodiscard]] Transfer transposed() const {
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

  void archive(Archive& archive) {
    archive("pattern", pattern);
    archive("weights", weights);
    archive("sources", sources);
  }
};

/// restriction * fine * prolongation, a row at a time so that no intermediate matrix is stored.
template <int B>
CompactMatrix<B> galerkin_product(const Transfer& restriction, const CompactMatrix<B>& fine,
                                  const Transfer& prolongation) {
  const Pattern& a = *fine.pattern;
  Pattern pattern;
  std::vector<CompactBlock<B>> blocks;
  RowAccumulator<CompactBlock<B>> restricted(a.rows());
  RowAccumulator<CompactBlock<B>> coarse(prolongation.sources);
  Pattern half;
  std::vector<CompactBlock<B>> half_blocks;
  for (int row = 0; row < restriction.pattern.rows(); ++row) {
    for (int r = restriction.pattern.starts[row]; r < restriction.pattern.starts[row + 1]; ++r) {
      const int i = restriction.pattern.columns[r];
      for (int k = a.starts[i]; k < a.starts[i + 1]; ++k) {
        restricted.add(a.columns[k], restriction.weights[r] * fine.blocks[k]);
      }
    }
    half.columns.clear();
    half_blocks.clear();
    restricted.flush(half, half_blocks);
    for (int k = 0; k < half.entries(); ++k) {
      const int j = half.columns[k];
      for (int p = prolongation.pattern.starts[j]; p < prolongation.pattern.starts[j + 1]; ++p) {
        coarse.add(prolongation.pattern.columns[p], prolongation.weights[p] * half_blocks[k]);
      }
    }
    coarse.flush(pattern, blocks);
  }
  return {std::make_shared<const Pattern>(std::move(pattern)), std::move(blocks)};
}

}  // namespace coapt::linalg::detail
