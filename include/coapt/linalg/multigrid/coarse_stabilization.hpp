// Keeps the coarse levels of a stabilised saddle-point problem stable.
#pragma once

#include <algorithm>
#include <vector>

#include "coapt/linalg/ranks/halo.hpp"

namespace coapt::linalg::detail {

/// A Galerkin product inherits the pressure stabilisation of the finest cells, which is far too weak for coarse ones,
/// and the smoother then diverges. This raises the pressure's Laplacian, edge by edge, until its diagonal is a share
/// of that of the Schur complement, as it is on the finest level.
template <int B, Halo H>
void restabilize(CompactMatrix<B>& matrix, H& halo) {
  constexpr float share = 0.3F;
  constexpr int p = B - 1;
  const Pattern& pattern = *matrix.pattern;
  std::vector<int> diagonal(pattern.rows());
  CompactVector pivots(pattern.rows() + halo.ghosts(), Quad::Zero());
  for (int row = 0; row < pattern.rows(); ++row) {
    diagonal[row] = pattern.offset(row, row);
    pivots[row].head<B>() = matrix.blocks[diagonal[row]].diagonal();
  }
  halo.update(pivots);
  std::vector<float> gain(pivots.size());
  for (int row = 0; row < pattern.rows(); ++row) {
    float schur = 0;
    for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
      for (int i = 0; i < p; ++i) {
        schur += matrix.blocks[k](p, i) * matrix.blocks[k](p, i) / pivots[pattern.columns[k]][i];
      }
    }
    gain[row] = std::max(0.0F, share * schur / pivots[row][p] - 1);
  }
  halo.update(gain);
  for (int row = 0; row < pattern.rows(); ++row) {
    for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
      const float extra = std::min(0.0F, matrix.blocks[k](p, p)) * (gain[row] + gain[pattern.columns[k]]) / 2;
      matrix.blocks[k](p, p) += extra;
      matrix.blocks[diagonal[row]](p, p) -= extra;
    }
  }
}

}  // namespace coapt::linalg::detail
