// Where the entries of a sparse matrix are, row by row.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/core/parallel.hpp"
#include "coapt/linalg/ranks/partition.hpp"

namespace coapt::linalg {

/// Compressed rows, with the columns of each in increasing order.
struct Pattern {
  std::vector<int> starts{0};
  std::vector<int> columns;
  /// If set, this is one rank's part: the entries in the rows and the columns of its own nodes, and the diagonal of any
  /// other row that has one of those. Only the values in its own rows mean anything.
  std::shared_ptr<const Partition> partition;

  Pattern() = default;
  explicit Pattern(const std::vector<std::vector<int>>& rows);

  [[nodiscard]] int rows() const { return static_cast<int>(starts.size()) - 1; }
  [[nodiscard]] int entries() const { return static_cast<int>(columns.size()); }
  [[nodiscard]] bool owns(int row) const { return !partition || partition->owns(row); }
  [[nodiscard]] std::span<const int> row(int row) const {
    return {columns.begin() + starts[row], columns.begin() + starts[row + 1]};
  }

  /// How many threads its entries are worth, and the rows of each.
  [[nodiscard]] int parts() const { return part_count(entries(), 16384); }
  [[nodiscard]] Range part(int part, int parts) const;

  /// Calls `work(rows)` on ranges that cover the rows. A large matrix is cut finer than among its threads, so that a
  /// slow core takes less.
  template <std::invocable<Range> Work>
  void share_rows(const Work& work) const {
    const int count = parts() > 1 ? std::clamp(entries() / 32768, parts(), 8 * parts()) / parts() * parts() : 1;
    for_each_part(count, [&](int k) { work(part(k, count)); });
  }

  /// Calls `take(row, sum)` with the sum of `term(entry, column)` over each row, from several threads. Each takes two
  /// distant rows in step, since a core reads two streams of memory faster than one.
  template <class Sum, std::invocable<int, int> Term, std::invocable<int, const Sum&> Take>
  void sum_rows(const Term& term, const Take& take) const {
    share_rows([&](Range rows) { sum_rows<Sum>(rows, starts.data(), columns.data(), term, take); });
  }

  /// Makes a row of the columns appended since the last call.
  void end_row() { starts.push_back(entries()); }

  /// The place of an entry among all entries. One that only another rank has is placed just after them.
  [[nodiscard]] int offset(int row, int column) const;

  void archive(Archive& archive);

 private:
  /// Its arguments are copies, which the loop can keep in registers.
  template <class Sum, class Term, class Take>
  static void sum_rows(Range rows, const int* starts, const int* columns, Term term, Take take) {
    const auto finish = [&](int row, int k, Sum sum) __attribute__((always_inline)) {
      for (; k < starts[row + 1]; ++k) {
        sum += term(k, columns[k]);
      }
      take(row, sum);
    };
    const int half = rows.size() / 2;
    for (int row = rows.begin; row < rows.begin + half; ++row) {
      Sum first = Sum::Zero();
      Sum second = Sum::Zero();
      int j = starts[row];
      int k = starts[row + half];
      for (const int end = std::min(starts[row + 1], j + starts[row + half + 1] - k); j < end; ++j, ++k) {
        first += term(j, columns[j]);
        second += term(k, columns[k]);
      }
      finish(row, j, first);
      finish(row + half, k, second);
    }
    if (rows.size() % 2 == 1) {
      finish(rows.end - 1, starts[rows.end - 1], Sum::Zero());
    }
  }
};

}  // namespace coapt::linalg

#ifndef COAPT_COMPILED
#include "coapt/linalg/matrix/pattern.ipp"
#endif
