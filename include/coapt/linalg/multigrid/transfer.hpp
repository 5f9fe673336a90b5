// Interpolation between two levels of a multigrid method, and the coarse matrix that it induces.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/linalg/matrix/compact_matrix.hpp"

namespace coapt::linalg::detail {

/// Sums the entries of one sparse row at a time.
template <class Value>
class RowAccumulator {
 public:
  explicit RowAccumulator(int columns) : places_(columns, -1) {}

  COAPT_INLINE void add(int column, const Value& value) {
    if (places_[column] >= 0) {
      values_[places_[column]] += value;
    } else {
      places_[column] = static_cast<int>(touched_.size());
      touched_.push_back(column);
      values_.push_back(value);
    }
  }

  /// Calls `take(column, sum)` for each entry, and starts the next row.
  template <std::invocable<int, const Value&> Take>
  void drain(const Take& take) {
    for (const int column : touched_) {
      take(column, values_[std::exchange(places_[column], -1)]);
    }
    touched_.clear();
    values_.clear();
  }

  /// Appends the row to a matrix, and starts the next.
  template <class Allocator>
  void flush(Pattern& pattern, std::vector<Value, Allocator>& values) {
    std::ranges::sort(touched_);
    drain([&](int column, const Value& value) {
      pattern.columns.push_back(column);
      values.push_back(value);
    });
    pattern.end_row();
  }

 private:
  std::vector<int> places_;
  std::vector<int> touched_;
  std::vector<Value> values_;
};

/// A sparse matrix of weights that treats all the unknowns of a node alike.
struct Transfer {
  Pattern pattern;
  std::vector<float> weights;
  int sources = 0;  ///< the number of columns

  /// y = T x, or y += T x
  void multiply(const CompactVector& x, CompactVector& y, bool keep = false) const;

  [[nodiscard]] Transfer transposed() const;
  void archive(Archive& archive);
};

/// restriction * fine * prolongation, a row at a time so that no intermediate matrix is stored.
template <int B>
CompactMatrix<B> galerkin_product(const Transfer& restriction, const CompactMatrix<B>& fine,
                                  const Transfer& prolongation) {
  const Pattern& a = *fine.pattern;
  const int parts = restriction.pattern.parts();
  std::vector<Pattern> patterns(parts);
  std::vector<std::vector<CompactBlock<B>>> values(parts);
  for_each_part(parts, [&](int part) {
    RowAccumulator<CompactBlock<B>> restricted(prolongation.pattern.rows());
    RowAccumulator<CompactBlock<B>> coarse(prolongation.sources);
    const auto prolong = [&](int j, const CompactBlock<B>& block) {
      for (int p = prolongation.pattern.starts[j]; p < prolongation.pattern.starts[j + 1]; ++p) {
        coarse.add(prolongation.pattern.columns[p], prolongation.weights[p] * block);
      }
    };
    const Range rows = restriction.pattern.part(part, parts);
    for (int row = rows.begin; row < rows.end; ++row) {
      for (int r = restriction.pattern.starts[row]; r < restriction.pattern.starts[row + 1]; ++r) {
        const int i = restriction.pattern.columns[r];
        for (int k = a.starts[i]; k < a.starts[i + 1]; ++k) {
          restricted.add(a.columns[k], restriction.weights[r] * fine.blocks[k]);
        }
      }
      restricted.drain(prolong);
      coarse.flush(patterns[part], values[part]);
    }
  });
  Pattern pattern;
  for (const Pattern& some : patterns) {
    for (int row = 0; row < some.rows(); ++row) {
      std::ranges::copy(some.row(row), std::back_inserter(pattern.columns));
      pattern.end_row();
    }
  }
  Paged<CompactBlock<B>> blocks;
  blocks.reserve(pattern.entries());
  std::ranges::for_each(values, [&](const auto& some) { blocks.insert(blocks.end(), some.begin(), some.end()); });
  return {std::make_shared<const Pattern>(std::move(pattern)), std::move(blocks)};
}

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/multigrid/transfer.ipp"
#endif
