// Unknowns that a large diagonal entry all but prescribes, as a resistive valve does its velocities.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "coapt/linalg/compact_matrix.hpp"

namespace coapt::linalg::detail {

/// A coarse function that moved one would be locked by it. So each is measured in a unit that brings its diagonal entry
/// down to the rest of its row, and the coarse functions then leave it nearly at rest.
template <int B>
class StiffUnknowns {
 public:
  void find(const CompactMatrix<B>& matrix) {
    constexpr float dominance = 30;
    const Pattern& pattern = *matrix.pattern;
    units_.clear();
    for (int row = 0; row < pattern.rows(); ++row) {
      Eigen::Array<float, B, 1> others = Eigen::Array<float, B, 1>::Zero();
      for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
        if (pattern.columns[k] != row) {
          others += matrix.blocks[k].diagonal().array().abs();
        }
      }
      for (int i = 0; i < B; ++i) {
        if (const float own = matrix.blocks[pattern.offset(row, row)](i, i);
            others[i] > 0 && own > dominance * others[i]) {
          units_.emplace_back(B * row + i, std::sqrt(others[i] / own));
        }
      }
    }
  }

  void scale(CompactMatrix<B>& matrix) const {
    const Pattern& pattern = *matrix.pattern;
    for (const auto& [unknown, unit] : units_) {
      for (int row = unknown / B, k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
        matrix.blocks[k].row(unknown % B) *= unit;
        matrix.blocks[pattern.offset(pattern.columns[k], row)].col(unknown % B) *= unit;
      }
    }
  }

  void scale(CompactVector& values) const {
    for (const auto& [unknown, unit] : units_) {
      values[unknown / B][unknown % B] *= unit;
    }
  }

  void archive(Archive& archive) { archive("units", units_); }

 private:
  std::vector<std::pair<int, float>> units_;
};

}  // namespace coapt::linalg::detail
