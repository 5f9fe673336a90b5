// A level of multigrid that is spread over ranks, and how the next coarser one is made from it.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/cluster/ghosts.hpp"
#include "coapt/linalg/ranks/halo.hpp"

namespace coapt::cluster::detail {

/// Levels are split among the ranks until one is too small to be worth its messages. Every rank then has the whole of
/// that one, and of those below it.
class Halo {
 public:
  using Transfer = linalg::detail::Transfer;
  template <int B>
  using Matrix = linalg::detail::CompactMatrix<B>;

  Halo() = default;
  Halo(const Channel& channel, Ghosts ghosts)
      : kind_(channel.size() > 1 ? Kind::split : Kind::whole), channel_(&channel), ghosts_(std::move(ghosts)) {}

  [[nodiscard]] bool split() const { return kind_ == Kind::split; }
  [[nodiscard]] int ghosts() const { return ghosts_.count(); }
  [[nodiscard]] double sum(double value) const { return split() ? channel_->reduce(value) : value; }
  [[nodiscard]] int before(int count) const { return split() ? channel_->firsts(count)[channel_->rank()] : 0; }

  template <class T>
  void update(std::vector<T>& values) const {
    if (split()) {
      ghosts_.update(values);
    }
  }

  void accumulate(linalg::detail::CompactVector& values) const {
    if (split()) {
      ghosts_.accumulate(values);
    } else if (kind_ == Kind::first_whole) {
      ++channel_->traffic().reductions;
      MPI_Allreduce(MPI_IN_PLACE, values.data(), 4 * static_cast<int>(values.size()), MPI_FLOAT, MPI_SUM,
                    channel_->comm());
    }
  }

  /// Each rank multiplies out its own rows of the fine matrix, and sends the results to the owners of the coarse rows.
  template <int B>
  Halo coarsen(const Matrix<B>& fine, Transfer& prolongation, int own, Matrix<B>& coarse) const {
    if (!split()) {
      linalg::detail::Alone::coarsen(fine, prolongation, own, coarse);
      return {};
    }
    const Matrix<B> shares = galerkin_product(prolongation.transposed(), fine, with_ghost_rows(prolongation));
    std::vector<Entry<B>> entries = entries_of(shares);
    if (prolongation.sources <= std::max(600, 20 * channel_->size())) {
      coarse = summed(channel_->gather<Entry<B>>(entries), prolongation.sources);
      Halo whole(*channel_, {});
      whole.kind_ = Kind::first_whole;
      return whole;
    }
    const std::vector<int> firsts = channel_->firsts(own);
    std::vector<int> starts;
    std::ranges::transform(firsts, std::back_inserter(starts), [&](int row) { return shares.pattern->starts[row]; });
    entries = channel_->deal(entries, starts);
    std::vector<int> wanted = prolongation.pattern.columns;
    std::ranges::transform(entries, std::back_inserter(wanted), &Entry<B>::column);
    Ghosts ghosts(*channel_, firsts, std::move(wanted));
    for (Entry<B>& entry : entries) {
      entry.row = ghosts.place(entry.row);
      entry.column = ghosts.place(entry.column);
    }
    coarse = summed(entries, own);
    std::ranges::for_each(prolongation.pattern.columns, [&](int& column) { column = ghosts.place(column); });
    prolongation.sources = own + ghosts.count();
    return {*channel_, std::move(ghosts)};
  }

 private:
  enum class Kind : std::uint8_t { split, first_whole, whole };

  template <int B>
  struct Entry {
    int row = 0;
    int column = 0;
    std::array<float, 4 * B> block{};
  };

  [[nodiscard]] Transfer with_ghost_rows(Transfer transfer) const {
    struct Weight {
      int column = -1;
      float value = 0;
    };
    linalg::Pattern& pattern = transfer.pattern;
    const int own = pattern.rows();
    std::size_t longest = 0;
    for (int row = 0; row < own; ++row) {
      longest = std::max(longest, pattern.row(row).size());
    }
    std::vector<std::vector<Weight>> rows(ghosts());
    for (int k = static_cast<int>(channel_->reduce(static_cast<double>(longest), MPI_MAX)) - 1; k >= 0; --k) {
      std::vector<Weight> weights(own + ghosts());
      for (int row = 0; row < own; ++row) {
        if (const int entry = pattern.starts[row] + k; entry < pattern.starts[row + 1]) {
          weights[row] = {pattern.columns[entry], transfer.weights[entry]};
        }
      }
      ghosts_.update(weights);
      for (int ghost = 0; ghost < ghosts(); ++ghost) {
        if (weights[own + ghost].column >= 0) {
          rows[ghost].push_back(weights[own + ghost]);
        }
      }
    }
    for (const auto& row : rows) {
      for (const auto [column, value] : row) {
        pattern.columns.push_back(column);
        transfer.weights.push_back(value);
      }
      pattern.end_row();
    }
    return transfer;
  }

  template <int B>
  static std::vector<Entry<B>> entries_of(const Matrix<B>& matrix) {
    std::vector<Entry<B>> entries(matrix.pattern->entries());
    for (int row = 0, k = 0; row < matrix.pattern->rows(); ++row) {
      for (const int column : matrix.pattern->row(row)) {
        entries[k] = {row, column};
        std::copy_n(matrix.blocks[k].data(), 4 * B, entries[k].block.begin());
        ++k;
      }
    }
    return entries;
  }

  template <int B>
  static Matrix<B> summed(const std::vector<Entry<B>>& entries, int rows) {
    using Block = linalg::detail::CompactBlock<B>;
    std::vector<std::vector<const Entry<B>*>> by_row(rows);
    int columns = rows;
    for (const Entry<B>& entry : entries) {
      by_row[entry.row].push_back(&entry);
      columns = std::max(columns, entry.column + 1);
    }
    linalg::Pattern pattern;
    Matrix<B> matrix;
    linalg::detail::RowAccumulator<Block> sums(columns);
    for (const auto& row : by_row) {
      std::ranges::for_each(row, [&](const Entry<B>* entry) { sums.add(entry->column, Block(entry->block.data())); });
      sums.flush(pattern, matrix.blocks);
    }
    matrix.blocks.shrink_to_fit();
    matrix.pattern = std::make_shared<const linalg::Pattern>(std::move(pattern));
    return matrix;
  }

  Kind kind_ = Kind::whole;
  const Channel* channel_ = nullptr;
  Ghosts ghosts_;
};

}  // namespace coapt::cluster::detail
