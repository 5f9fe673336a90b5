// A direct solve for some unknowns of an operator and all those of its border, with the others held.
#pragma once

#include <vector>

#include "coapt/linalg/direct/eigen_solver.hpp"

namespace coapt::linalg::detail {

/// Around an interface lie the small cuts, the stiff ties and the structure, which no smoother copes with. They are
/// few, and as a band they factorise with little fill. It keeps its storage from one matrix to the next.
class Patch {
 public:
  /// Takes the patch of the operator's amendment, if there is one.
  template <int B>
  void factorize(const Operator<B>& op) {
    unknowns_ = op.amendment() != nullptr ? op.amendment()->patch : std::vector<int>{};
    if (unknowns_.empty()) {
      return;
    }
    const int count = static_cast<int>(unknowns_.size());
    const int size = count + op.border_size();
    std::vector<int> place(op.size() + op.border_size(), -1);
    for (int k = 0; k < size; ++k) {
      place[k < count ? unknowns_[k] : op.size() + k - count] = k;
    }
    inside_.clear();
    outside_.clear();
    op.for_each_entry(unknowns_, [&](int row, int column, double value) {
      if (place[row] >= 0 && value != 0) {
        const bool inside = place[column] >= 0;
        (inside ? inside_ : outside_).emplace_back(place[row], inside ? place[column] : column, value);
      }
    });
    SparseMatrix matrix = sparse_matrix(size, size, inside_);
    scale_ = equilibrate(matrix);
    factors_.compute(matrix);
    if (factors_.info() != Eigen::Success) {  // GMRES will say if it cannot do without
      unknowns_.clear();
    }
  }

  /// Replaces the patch's part of x by what satisfies its rows of op x = b.
  void solve(const Vector& b, Vector& x) const;

 private:
  std::vector<int> unknowns_;
  Triplets inside_;
  Triplets outside_;  // how the patch's rows depend on the other unknowns
  Vector scale_;
  SparseLu factors_;
};

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/operator/patch.ipp"
#endif
