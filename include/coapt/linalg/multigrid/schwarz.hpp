// Restricted additive Schwarz (Cai and Sarkis 1999) on groups of cells.
#pragma once

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "coapt/linalg/direct/frontal_lu.hpp"

namespace coapt::linalg::detail {

/// Each group is solved exactly with some layers of cells round it, and sets only its own unknowns. One that several
/// groups share belongs to the first. A group lists its cells in increasing order.
template <std::floating_point Stored = float>
class Schwarz {
 public:
  Schwarz(const CellLayout& layout, const std::vector<std::vector<int>>& groups, int overlap)
      : owners_(layout.size(), -1) {
    std::vector<std::vector<int>> users(layout.size());
    for (int cell = 0; cell < layout.cells(); ++cell) {
      std::for_each_n(layout.unknowns.col(cell).data(), layout.rows(), [&](int k) { users[k].push_back(cell); });
    }
    for (std::vector<int> cells : groups) {
      const int group = static_cast<int>(solvers_.size());
      for (const int unknown : unknowns_of(layout, cells, layout.rows())) {
        owners_[unknown] = owners_[unknown] < 0 ? group : owners_[unknown];
      }
      for (int layer = 0; layer < overlap; ++layer) {
        cells = users_of(unknowns_of(layout, cells, layout.rows()), users);
      }
      // A multiplier at the rim would lack some of the unknowns that it constrains.
      std::vector<int> unknowns = unknowns_of(layout, cells, layout.rows());
      const int last_primal = unknowns_of(layout, cells, layout.primal).back();
      std::erase_if(unknowns, [&](int unknown) {
        return unknown > last_primal && owners_[unknown] != group && !std::ranges::includes(cells, users[unknown]);
      });
      solvers_.emplace_back(layout, unknowns, users_of(unknowns, users));
    }
  }

  void factorize(const CellMatrix& matrix, const Vector& weights) {
    for_each_group([&](int group) { solvers_[group].factorize(matrix, weights); });
  }

  /// x += factor times the local solutions for the residual.
  void correct(const Vector& residual, Vector& x, double factor) const {
    for_each_group([&](int group) {
      const std::vector<int>& unknowns = solvers_[group].unknowns();
      Vector local = residual(unknowns);
      solvers_[group].solve(local);
      for (int k = 0; k < local.size(); ++k) {
        if (owners_[unknowns[k]] == group) {
          x[unknowns[k]] += factor * local[k];
        }
      }
    });
  }

 private:
  /// In the first rows of those cells.
  static std::vector<int> unknowns_of(const CellLayout& layout, const std::vector<int>& cells, int rows) {
    std::set<int> all;
    for (const int cell : cells) {
      all.insert(layout.unknowns.col(cell).data(), layout.unknowns.col(cell).data() + rows);
    }
    return {all.begin(), all.end()};
  }

  static std::vector<int> users_of(const std::vector<int>& unknowns, const std::vector<std::vector<int>>& users) {
    std::set<int> all;
    std::ranges::for_each(unknowns, [&](int unknown) { all.insert(users[unknown].begin(), users[unknown].end()); });
    return {all.begin(), all.end()};
  }

  template <std::invocable<int> Work>
  void for_each_group(const Work& work) const {
    const int count = static_cast<int>(solvers_.size());
    const int parts = part_count(count, 4);
    for_each_part(parts, [&](int part) {
      for (int group = part; group < count; group += parts) {
        work(group);
      }
    });
  }

  std::vector<int> owners_;
  std::vector<FrontalLu<Stored>> solvers_;
};

}  // namespace coapt::linalg::detail
