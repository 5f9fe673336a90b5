// Block ILU(0), the smoother of the multigrid method.
#pragma once

#include <Eigen/LU>
#include <algorithm>
#include <memory>
#include <vector>

#include "coapt/linalg/matrix/short_block.hpp"
#include "coapt/linalg/multigrid/sweep_order.hpp"

namespace coapt::linalg::detail {

/// (lower + I) D (I + upper), so that the last product of each row is the only one that waits for its neighbour.
/// The order of the rows depends on the number of threads, and so does the solution, within its tolerance.
template <int B>
class IncompleteLu {
 public:
  void factorize(const CompactMatrix<B>& matrix) {
    if (pattern_ != matrix.pattern || order_.threads() != pattern_->parts()) {
      lay_out(matrix.pattern);
    }
    order_.for_each_list(/*backwards=*/false, [&](int list) { factorize(matrix, list); });
  }

  /// x = inverse(L U) b
  void solve(const CompactVector& b, CompactVector& x) const {
    sweep([&](int row) { return b[row]; }, x.data(), [](int /*row*/, const Quad& /*value*/) {});
  }

  /// x += inverse(L U) (b - A x)
  void smooth(const CompactMatrix<B>& matrix, const CompactVector& b, CompactVector& x, CompactVector& work) const {
    sweep([load = b.data(), row_times = matrix.rows_times(x)](int row) -> Quad { return load[row] - row_times(row); },
          work.data(), [sum = x.data()](int row, const Quad& change) { sum[row] += change; });
  }

  [[nodiscard]] std::size_t bytes() const {
    std::size_t total = 0;
    for (const auto& [lower, upper, inverse_diagonal] : parts_) {
      total += (lower.blocks.size() + upper.blocks.size()) * sizeof(ShortBlock<B>) +
               inverse_diagonal.size() * (sizeof(Block) + 3 * sizeof(int));
    }
    return total;
  }

 private:
  using Block = CompactBlock<B>;

  /// The entries on one side of the diagonal, in the order of the sweep.
  struct Triangle {
    std::vector<int> starts{0};
    Paged<ShortBlock<B>> blocks;
  };

  /// Of one list of rows.
  struct Part {
    Triangle lower;
    Triangle upper;
    std::vector<Block> inverse_diagonal;
  };

  void lay_out(const std::shared_ptr<const Pattern>& pattern) {
    pattern_ = pattern;
    order_ = SweepOrder(*pattern);
    parts_.assign(2 * order_.threads(), {});
    order_.for_each_list(/*backwards=*/false, [&](int list) {
      Part& part = parts_[list];
      part.inverse_diagonal.resize(order_.rows(list).size());
      lay_out(list, part.lower, [&](int row, int column) { return order_.precedes(column, row); });
      lay_out(list, part.upper, [&](int row, int column) { return order_.precedes(row, column); });
    });
  }

  template <std::predicate<int, int> Belongs>
  void lay_out(int list, Triangle& triangle, const Belongs& belongs) const {
    std::vector<int> columns;
    for (const int row : order_.rows(list)) {
      for (const bool seams : {false, true}) {
        for (const int column : pattern_->row(row)) {
          if (belongs(row, column) && (order_.list_of(column) >= order_.threads()) == seams) {
            columns.push_back(column);
          }
        }
      }
      triangle.starts.push_back(static_cast<int>(columns.size()));
    }
    triangle.blocks.resize(columns.size());
    for (std::size_t k = 0; k < columns.size(); ++k) {
      triangle.blocks[k].column = columns[k];
    }
  }

  void factorize(const CompactMatrix<B>& matrix, int list) {
    std::vector<int> place(pattern_->rows(), -1);  // of each column within the row
    std::vector<Block> row;
    for (const int i : order_.rows(list)) {
      auto columns = pattern_->row(i);
      while (columns.back() >= pattern_->rows()) {
        columns = columns.first(columns.size() - 1);
      }
      row.resize(std::max(row.size(), columns.size()));
      const Block* given = &matrix.blocks[pattern_->starts[i]];
      for (int k = 0; k < std::ssize(columns); ++k) {
        fetch_ahead(given + k);
        row[k] = given[k];
        place[columns[k]] = k;
      }
      eliminate(parts_[list], i, place.data(), row.data());
      std::ranges::for_each(columns, [&](int column) { place[column] = -1; });
    }
  }

  void eliminate(Part& part, int i, const int* place, Block* row) const {
    const int own = order_.place(i);
    for (int k = part.lower.starts[own]; k < part.lower.starts[own + 1]; ++k) {
      ShortBlock<B>& factor = part.lower.blocks[k];
      const Part& earlier = parts_[order_.list_of(factor.column)];
      const int pivot = order_.place(factor.column);
      const Block& entry = row[place[factor.column]];
      for (int m = earlier.upper.starts[pivot]; m < earlier.upper.starts[pivot + 1]; ++m) {
        if (const int target = place[earlier.upper.blocks[m].column]; target >= 0) {
          COAPT_UNROLL
          for (int j = 0; j < B; ++j) {
            row[target].col(j) -= times<B>(entry, earlier.upper.blocks[m].col(j));
          }
        }
      }
      fetch_ahead(&factor);
      factor.assign(entry, earlier.inverse_diagonal[pivot]);
    }
    Block inverse = Block::Zero();
    const Mat<B> pivot = row[place[i]].template topRows<B>().template cast<double>();
    inverse.template topRows<B>() = Mat<B>(pivot.inverse()).template cast<float>();
    part.inverse_diagonal[own] = inverse;
    for (int k = part.upper.starts[own]; k < part.upper.starts[own + 1]; ++k) {
      ShortBlock<B>& factor = part.upper.blocks[k];
      fetch_ahead(&factor);
      factor.assign(inverse, row[place[factor.column]]);
    }
  }

  /// Solves for the load `given(row)` in x, and hands each value to `take` when all of the load has been read.
  template <std::invocable<int> Given, std::invocable<int, Quad> Take>
  void sweep(const Given& given, Quad* x, const Take& take) const {
    order_.for_each_list(/*backwards=*/false, [&](int list) { forward(parts_[list], order_.rows(list), given, x); });
    order_.for_each_list(/*backwards=*/true, [&](int list) { backward(parts_[list], order_.rows(list), take, x); });
  }

  template <class Given>
  static void forward(const Part& part, std::span<const int> rows, Given given, Quad* x) {
    const int* starts = part.lower.starts.data();
    const ShortBlock<B>* blocks = part.lower.blocks.data();
    for (int i = 0; i < std::ssize(rows); ++i) {
      Quad sum = given(rows[i]);
      for (int k = starts[i]; k < starts[i + 1]; ++k) {
        fetch_ahead(blocks + k);
        sum -= blocks[k].times(x[blocks[k].column]);
      }
      x[rows[i]] = sum;
    }
  }

  template <class Take>
  static void backward(const Part& part, std::span<const int> rows, Take take, Quad* x) {
    const int* starts = part.upper.starts.data();
    const ShortBlock<B>* blocks = part.upper.blocks.data();
    const Block* inverses = part.inverse_diagonal.data();
    for (int i = static_cast<int>(rows.size()) - 1; i >= 0; --i) {
      fetch_ahead<-1>(inverses + i);
      Quad sum = times<B>(inverses[i], x[rows[i]]);
      for (int k = starts[i + 1] - 1; k >= starts[i]; --k) {
        fetch_ahead<-1>(blocks + k);
        sum -= blocks[k].times(x[blocks[k].column]);
      }
      x[rows[i]] = sum;
      take(rows[i], sum);
    }
  }

  std::shared_ptr<const Pattern> pattern_;
  SweepOrder order_;
  std::vector<Part> parts_;
};

}  // namespace coapt::linalg::detail
