// Restricted additive Schwarz (Cai and Sarkis 1999) on groups of cells.
#pragma once

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "coapt/linalg/frontal_lu.hpp"

namespace coapt::linalg {

/// Each group is solved exactly with some layers of cells round it, and sets only its own unknowns. One that several
/// groups share belongs to the first.
template <class T = void>
class Schwarz {
 public:
  Schwarz(const CellLayout& layout, const std::vector<std::vector<int>>& groups, int overlap)
      : owners_(layout.size(), -1) {
    std::vector<std::vector<int>> users(layout.size());
    for (int cell = 0; cell < layout.cells(); ++cell) {
      std::for_each_n(layout.unknowns.col(cell).data(), layout.rows(), [&](int k) { users[k].push_back(cell); });
    }
    for (std::vector<int> cells : groups) {
      std::set<int> unknowns;
      for (int layer = 0; layer <= overlap; ++layer) {
        for (const int cell : cells) {
          unknowns.insert(layout.unknowns.col(cell).data(), layout.unknowns.col(cell).data() + layout.rows());
        }
        std::set<int> wider;
        for (const int unknown : unknowns) {
          wider.insert(users[unknown].begin(), users[unknown].end());
          if (layer == 0 && owners_[unknown] < 0) {
            owners_[unknown] = static_cast<int>(solvers_.size());
          }
        }
        cells.assign(wider.begin(), wider.end());
      }
      solvers_.emplace_back(layout, std::vector<int>(unknowns.begin(), unknowns.end()), cells);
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
  std::vector<FrontalLu<T>> solvers_;
};

}  // namespace coapt::linalg
