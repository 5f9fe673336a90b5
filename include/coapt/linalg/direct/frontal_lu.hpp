// L U of a matrix of cells, or of a part of it, by the multifrontal method.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <numeric>
#include <utility>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/linalg/direct/fronts.hpp"
#include "coapt/linalg/matrix/cell_matrix.hpp"

namespace coapt::linalg::detail {

/// Pivots are on the diagonal. One that is too small, as a pressure's is at first, is left to the next front.
/// One that is still zero at the end is taken as 1, which picks a solution of a system that has many.
/// The factors are found in double precision, and kept as `Stored`.
template <std::floating_point Stored = double>
class FrontalLu {
 public:
  /// Of the given unknowns, in increasing order, with what the given cells add to their rows and columns.
  FrontalLu(const CellLayout& layout, std::vector<int> unknowns, const std::vector<int>& cells)
      : unknowns_(std::move(unknowns)) {
    std::vector<int> nodes;
    std::ranges::transform(unknowns_, std::back_inserter(nodes), [&](int unknown) { return layout.nodes[unknown]; });
    std::vector<int> distinct = nodes;
    coapt::detail::sort_unique(distinct);
    members_.resize(distinct.size());
    for (int k = 0; k < size(); ++k) {
      nodes[k] = place_in(distinct, nodes[k]);
      members_[nodes[k]].push_back(k);
    }
    Triplets links;
    std::vector<Piece> pieces;
    std::vector<std::vector<int>> touched;
    for (const int cell : cells) {
      Piece& piece = pieces.emplace_back(Piece{.cell = cell});
      auto& near = touched.emplace_back();
      for (int i = 0; i < layout.rows(); ++i) {
        if (const int k = place_in(unknowns_, layout.unknowns(i, cell)); k >= 0) {
          piece.rows.emplace_back(i, k);
          near.push_back(nodes[k]);
        }
      }
      coapt::detail::sort_unique(near);
      for (std::size_t k = 0; k < near.size() * near.size(); ++k) {
        links.emplace_back(near[k / near.size()], near[k % near.size()], 1);
      }
    }
    const int count = static_cast<int>(distinct.size());
    plan_ = Fronts(sparse_matrix(count, count, links), 1);
    deal(std::move(pieces), touched);
  }

  [[nodiscard]] int size() const { return static_cast<int>(unknowns_.size()); }
  [[nodiscard]] const std::vector<int>& unknowns() const { return unknowns_; }

  /// `weights` are the matrix's.
  void factorize(const CellMatrix& matrix, const Vector& weights) {
    scale_ = weights(unknowns_);
    std::vector<Eigen::MatrixXd> wholes(factors_.size());
    packed_.resize(plan_.shares.size());
    for_each_part(threads(), [&](int part) { factorize(matrix, part, wholes); });
    factorize(matrix, threads(), wholes);
  }

  /// Turns the load on `unknowns()` into their solution.
  void solve(Vector& x) const {
    x.array() *= scale_.array();
    std::vector<Vector> spills(threads(), Vector::Zero(size()));
    for_each_part(threads(), [&](int part) { forward(packed_[part], x, spills[part]); });
    std::for_each(spills.begin() + 1, spills.end(), [&](const Vector& spill) { spills[0] += spill; });
    forward(packed_.back(), x, spills[0]);
    backward(packed_.back(), x);
    for_each_part(threads(), [&](int part) { backward(packed_[part], x); });
    x.array() *= scale_.array();
  }

 private:
  struct Piece {
    int cell = 0;
    std::vector<std::pair<int, int>> rows{};  // of its block, each with its place among the unknowns
  };

  struct Factor {
    std::vector<Piece> pieces;
    std::vector<int> rows;  // those eliminated, those left to the next front, and then the others
    int summed = 0;         // the first two kinds
    int done = 0;           // the first
  };

  /// The factors of one share of the fronts, in the order that they are read, since a solve waits only for memory.
  struct Packed {
    std::vector<std::pair<int, int>> sizes;  // of each front: its pivots, and all its rows
    std::vector<int> rows;
    std::vector<Stored> lower;  // column after column, below the diagonal
    std::vector<Stored> upper;  // row after row, with the inverse of the diagonal first
  };

  static int place_in(const std::vector<int>& set, int value) {
    const auto found = std::ranges::lower_bound(set, value);
    return found != set.end() && *found == value ? static_cast<int>(found - set.begin()) : -1;
  }

  [[nodiscard]] int threads() const { return static_cast<int>(plan_.shares.size()) - 1; }

  /// A cell goes to the first front that eliminates one of its nodes.
  void deal(std::vector<Piece> pieces, const std::vector<std::vector<int>>& touched) {
    factors_.resize(plan_.fronts.size());
    std::vector<std::size_t> homes(members_.size());
    for (std::size_t f = 0; f < factors_.size(); ++f) {
      std::for_each_n(plan_.fronts[f].nodes.begin(), plan_.fronts[f].pivots, [&](int node) { homes[node] = f; });
    }
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      if (!touched[k].empty()) {
        const int first = std::ranges::min(touched[k], {}, [&](int node) { return homes[node]; });
        factors_[homes[first]].pieces.push_back(std::move(pieces[k]));
      }
    }
  }

  void list_rows(const Front& front, Factor& factor) const {
    auto& rows = factor.rows;
    const auto append = [&](int node) { rows.insert(rows.end(), members_[node].begin(), members_[node].end()); };
    rows.clear();
    std::for_each_n(front.nodes.begin(), front.pivots, append);
    for (const int child : front.children) {
      const Factor& below = factors_[child];
      rows.insert(rows.end(), below.rows.begin() + below.done, below.rows.begin() + below.summed);
    }
    std::ranges::sort(rows);  // which puts the multipliers last
    factor.summed = static_cast<int>(rows.size());
    std::for_each(front.nodes.begin() + front.pivots, front.nodes.end(), append);
  }

  void factorize(const CellMatrix& matrix, int share, std::vector<Eigen::MatrixXd>& wholes) {
    std::vector<int> local(size());
    std::vector<int> places;
    Packed& packed = packed_[share];
    packed.sizes.clear();
    packed.rows.clear();
    packed.lower.clear();
    packed.upper.clear();
    for (const int f : plan_.shares[share]) {
      Factor& factor = factors_[f];
      list_rows(plan_.fronts[f], factor);
      for (int k = 0; const int row : factor.rows) {
        local[row] = k++;
      }
      Eigen::MatrixXd& whole = wholes[f];
      whole.setZero(std::ssize(factor.rows), std::ssize(factor.rows));
      for (const auto& [cell, rows] : factor.pieces) {
        const auto block = matrix[cell];
        for (const auto& [j, column] : rows) {
          for (const auto& [i, row] : rows) {
            whole(local[row], local[column]) += scale_[row] * scale_[column] * block(i, j);
          }
        }
      }
      for (const int child : plan_.fronts[f].children) {
        const int done = factors_[child].done;
        places.assign(factors_[child].rows.begin() + done, factors_[child].rows.end());
        std::ranges::for_each(places, [&](int& place) { place = local[place]; });
        for (int j = 0; j < std::ssize(places); ++j) {
          double* to = &whole(0, places[j]);
          const double* from = &wholes[child](done, done + j);
          std::ranges::for_each(places, [&](int place) { to[place] += *from++; });
        }
        wholes[child] = {};
      }
      eliminate(whole, factor, packed);
    }
    packed.lower.shrink_to_fit();
    packed.upper.shrink_to_fit();
  }

  static void eliminate(Eigen::MatrixXd& whole, Factor& factor, Packed& packed) {
    const int size = static_cast<int>(whole.rows());
    Eigen::MatrixXd upper(size, factor.summed);  // transposed
    int done = 0;
    for (bool forced = false; done < factor.summed;) {
      const int first = std::exchange(done, eliminate_panel(whole, upper, factor, done, forced));
      if (done == first && factor.summed < size) {
        break;
      }
      forced = done == first;
      if (const int rest = size - done; rest > 0 && !forced) {
        whole.bottomRightCorner(rest, rest).noalias() -=
            whole.block(done, first, rest, done - first) * upper.block(done, first, rest, done - first).transpose();
      }
    }
    factor.done = done;
    packed.sizes.emplace_back(done, size);
    packed.rows.insert(packed.rows.end(), factor.rows.begin(), factor.rows.end());
    for (int j = 0; j < done; ++j) {
      upper(j, j) = 1 / upper(j, j);
      packed.lower.insert(packed.lower.end(), &whole(j, j) + 1, &whole(0, j) + size);
      packed.upper.insert(packed.upper.end(), &upper(j, j), &upper(0, j) + size);
    }
  }

  /// Takes some pivots from `first` on, and returns where they end. The rest of the front is not yet updated for them.
  static int eliminate_panel(Eigen::MatrixXd& whole, Eigen::MatrixXd& upper, Factor& factor, int first, bool forced) {
    constexpr int width = 32;
    constexpr double threshold = 1e-3;
    constexpr double zero = 1e-14;
    Vector scratch(whole.rows());
    int j = first;
    for (int end = factor.summed; j < std::min(end, first + width);) {
      const auto rest = whole.rows() - j;
      auto column = scratch.head(rest);
      column = whole.col(j).tail(rest);
      column.noalias() -= whole.block(j, first, rest, j - first) * upper.row(j).segment(first, j - first).transpose();
      if (!forced && std::abs(column[0]) < std::max(zero, threshold * column.cwiseAbs().maxCoeff())) {
        --end;
        whole.row(j).swap(whole.row(end));
        whole.col(j).swap(whole.col(end));
        upper.row(j).head(j).swap(upper.row(end).head(j));
        std::swap(factor.rows[j], factor.rows[end]);
        continue;
      }
      auto row = upper.col(j).tail(rest);
      row = whole.row(j).tail(rest).transpose();
      row.noalias() -= upper.block(j, first, rest, j - first) * whole.row(j).segment(first, j - first).transpose();
      row[0] = std::abs(column[0]) < zero ? 1 : column[0];
      whole.col(j++).tail(rest) = column * (1 / row[0]);
    }
    return j;
  }

  /// What a front passes on goes to `spill`, since other threads may have something for the same unknowns.
  static void forward(const Packed& packed, Vector& x, Vector& spill) {
    Vector part(x.size());
    const int* rows = packed.rows.data();
    const Stored* entries = packed.lower.data();
    for (const auto& [pivots, count] : packed.sizes) {
      for (int i = 0; i < count; ++i) {
        part[i] = spill[rows[i]];
      }
      for (int j = 0; j < pivots; ++j) {
        const int rest = count - j - 1;
        const double value = x[rows[j]] += part[j];
        double* below = part.data() + j + 1;
        for (int i = 0; i < rest; ++i) {
          below[i] -= value * entries[i];
        }
        entries += rest;
      }
      for (int i = pivots; i < count; ++i) {
        spill[rows[i]] = part[i];
      }
      rows += count;
    }
  }

  static void backward(const Packed& packed, Vector& x) {
    Vector part(x.size());
    const int* rows = packed.rows.data() + packed.rows.size();
    auto end = std::ssize(packed.upper);
    for (auto front = packed.sizes.size(); front-- > 0;) {
      const auto [pivots, count] = packed.sizes[front];
      rows -= count;
      for (int i = 0; i < count; ++i) {
        part[i] = x[rows[i]];
      }
      for (int j = pivots - 1; j >= 0; --j) {
        const int rest = count - j - 1;
        const Stored* entries = &packed.upper[end -= rest + 1];
        for (int k = 0; k <= rest && end > ahead; k += line) {  // the processor does not foresee this zigzag
          __builtin_prefetch(entries + k - ahead);
        }
        x[rows[j]] = part[j] = (part[j] - dot(entries + 1, part.data() + j + 1, rest)) * *entries;
      }
    }
  }

  /// From the far end, since the nearest values of b have only just been found.
  static double dot(const Stored* a, const double* b, int size) {
    std::array<double, 4> sums{};
    int k = size;
    for (; k >= 7; k -= 4) {
      for (int i = 0; i < 4; ++i) {
        sums[i] += a[k - 4 + i] * b[k - 4 + i];
      }
    }
    double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    while (k-- > 0) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  static constexpr int line = 64 / sizeof(Stored);
  static constexpr int ahead = 64 * line;

  std::vector<int> unknowns_;
  std::vector<std::vector<int>> members_;  // the unknowns of each node
  Fronts plan_;
  std::vector<Factor> factors_;
  std::vector<Packed> packed_;
  Vector scale_;
};

/// For the whole matrix, less any unknown that no cell has.
template <std::floating_point T = double>
FrontalLu<T> frontal_lu(const CellLayout& layout) {
  std::vector<bool> used(layout.size());
  std::for_each_n(layout.unknowns.data(), layout.unknowns.size(), [&](int unknown) { used[unknown] = true; });
  std::vector<int> unknowns(layout.size());
  std::iota(unknowns.begin(), unknowns.end(), 0);
  std::erase_if(unknowns, [&](int unknown) { return !used[unknown]; });
  std::vector<int> cells(layout.cells());
  std::iota(cells.begin(), cells.end(), 0);
  return {layout, std::move(unknowns), cells};
}

}  // namespace coapt::linalg::detail
