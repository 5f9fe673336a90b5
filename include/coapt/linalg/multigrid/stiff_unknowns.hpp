// Unknowns that a large diagonal entry all but prescribes, as a resistive valve does its velocities.
#pragma once

#include <cmath>

#include "coapt/linalg/matrix/compact_matrix.hpp"

namespace coapt::linalg::detail {

/// A coarse function that moved one would be locked by it. So each is measured in a unit that brings its diagonal entry
/// down to the rest of its row, and the coarse functions then leave it nearly at rest. Other units stay as they are.
/// Says whether there were any.
template <int B>
bool find_stiff_units(const CompactMatrix<B>& matrix, CompactVector& units) {
  constexpr float dominance = 30;
  const Pattern& pattern = *matrix.pattern;
  bool found = false;
  for (int row = 0; row < pattern.rows(); ++row) {
    Eigen::Array<float, B, 1> others = Eigen::Array<float, B, 1>::Zero();
    for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
      if (pattern.columns[k] != row) {
        others += matrix.blocks[k].diagonal().array().abs();
      }
    }
    const CompactBlock<B>& own = matrix.blocks[pattern.offset(row, row)];
    for (int i = 0; i < B; ++i) {
      if (others[i] > 0 && own(i, i) > dominance * others[i]) {
        units[row][i] = std::sqrt(others[i] / own(i, i));
        found = true;
      }
    }
  }
  return found;
}

}  // namespace coapt::linalg::detail
