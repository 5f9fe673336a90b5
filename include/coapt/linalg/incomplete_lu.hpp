// Block ILU(0), the smoother of the multigrid method.
#pragma once

#include <Eigen/LU>
#include <vector>

#include "coapt/linalg/compact_matrix.hpp"

namespace coapt::linalg::detail {

/// Each thread factorises its own range of rows, and ignores their coupling to the other ranges.
/// So the iterations, and the solution within its tolerance, depend on the number of threads.
template <int B>
class IncompleteLu {
 public:
  void factorize(const CompactMatrix<B>& matrix) {
    const int rows = matrix.pattern->rows();
    parts_.resize(part_count(rows));
    for_each_part(part_total(), [&](int part) { parts_[part].factorize(matrix, part_of(rows, part, part_total())); });
  }

  /// x = inverse(L U) x
  void solve(CompactVector& x) const {
    for_each_part(part_total(), [&](int part) { parts_[part].solve(x.data()); });
  }

 private:
  using Block = CompactBlock<B>;

  /// The entries on one side of the diagonal, stored in the order in which a solve reads them.
  struct Triangle {
    std::vector<int> starts;
    std::vector<int> columns;
    std::vector<Block> blocks;

    void clear(std::size_t capacity) {
      starts.assign(1, 0);
      columns.clear();
      blocks.clear();
      columns.reserve(capacity);
      blocks.reserve(capacity);
    }
    void push(int column, const Block& block) {
      columns.push_back(column);
      blocks.push_back(block);
    }
    void end_row() { starts.push_back(static_cast<int>(columns.size())); }
  };

  /// (lower + I) D (I + upper), so that the last product of each row is the only one that waits for its neighbour.
  struct Part {
    Range rows;
    Triangle lower;
    Triangle upper;
    std::vector<Block> inverse_diagonal;

    void factorize(const CompactMatrix<B>& matrix, Range range) {
      const Pattern& pattern = *matrix.pattern;
      rows = range;
      const int half = (pattern.starts[rows.end] - pattern.starts[rows.begin] - rows.size()) / 2;
      lower.clear(half);
      upper.clear(half);
      inverse_diagonal.resize(rows.size());
      std::vector<int> place(pattern.rows(), -1);
      std::vector<Block> row;
      for (int i = rows.begin; i < rows.end; ++i) {
        const int* columns = &pattern.columns[pattern.starts[i]];
        row.assign(matrix.blocks.begin() + pattern.starts[i], matrix.blocks.begin() + pattern.starts[i + 1]);
        for (int k = 0; k < std::ssize(row); ++k) {
          place[columns[k]] = k;
        }
        eliminate(i, columns, place, row);
        for (int k = 0; k < std::ssize(row); ++k) {
          place[columns[k]] = -1;
        }
      }
    }

    void eliminate(int i, const int* columns, const std::vector<int>& place, std::vector<Block>& row) {
      const int diagonal = place[i];
      for (int k = 0; k < diagonal; ++k) {
        const int pivot = columns[k] - rows.begin;
        if (pivot < 0) {
          continue;
        }
        const Block entry = row[k];
        for (int m = upper.starts[pivot]; m < upper.starts[pivot + 1]; ++m) {
          if (const int target = place[upper.columns[m]]; target >= 0) {
            row[target] -= product<B>(entry, upper.blocks[m]);
          }
        }
        lower.push(columns[k], product<B>(entry, inverse_diagonal[pivot]));
      }
      Block& inverse = inverse_diagonal[i - rows.begin];
      inverse.setZero();
      const Mat<B> pivot = row[diagonal].template topRows<B>().template cast<double>();
      inverse.template topRows<B>() = Mat<B>(pivot.inverse()).template cast<float>();
      for (int k = diagonal + 1; k < std::ssize(row) && columns[k] < rows.end; ++k) {
        upper.push(columns[k], product<B>(inverse, row[k]));
      }
      lower.end_row();
      upper.end_row();
    }

    void solve(Quad* x) const {
      const int count = rows.size();
      Quad* own = x + rows.begin;
      const int* starts = lower.starts.data();
      const int* columns = lower.columns.data();
      const Block* blocks = lower.blocks.data();
      for (int i = 0; i < count; ++i) {
        Quad sum = own[i];
        for (int k = starts[i]; k < starts[i + 1]; ++k) {
          sum -= times<B>(blocks[k], x[columns[k]]);
        }
        own[i] = sum;
      }
      starts = upper.starts.data();
      columns = upper.columns.data();
      blocks = upper.blocks.data();
      for (int i = count - 1; i >= 0; --i) {
        Quad sum = times<B>(inverse_diagonal[i], own[i]);
        for (int k = starts[i + 1] - 1; k >= starts[i]; --k) {
          sum -= times<B>(blocks[k], x[columns[k]]);
        }
        own[i] = sum;
      }
    }
  };

  [[nodiscard]] int part_total() const { return static_cast<int>(parts_.size()); }

  std::vector<Part> parts_;
};

}  // namespace coapt::linalg::detail
