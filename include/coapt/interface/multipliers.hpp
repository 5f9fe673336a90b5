// Conditions between a fluid and a structure whose multipliers are eliminated, one by one.
#pragma once

#include <vector>

#include "coapt/fluid/assembly/enrichment.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::interfaces {

/// With fluid unknowns x and structure velocities w, the multipliers are m = stiffness (trace x + offset - motion w).
/// The structure feels `transpose(motion) m`, and the fluid's load loses `spread m`. Each lies in one cell of the
/// fluid.
struct Multipliers {
  Vector stiffness;
  Vector offset;
  linalg::SparseMatrix trace;
  linalg::SparseMatrix spread;
  linalg::SparseMatrix motion;
  std::vector<int> cells;          ///< whose pressure they enrich
  linalg::SparseMatrix pressures;  ///< that they add at each corner of those

  [[nodiscard]] bool empty() const { return stiffness.size() == 0; }

  /// Their force against the velocities of a structure with so many unknowns.
  [[nodiscard]] linalg::SparseMatrix drag(Eigen::Index unknowns) const {
    return empty() ? linalg::SparseMatrix(unknowns, unknowns)
                   : linalg::SparseMatrix(motion.transpose() * stiffness.asDiagonal() * motion);
  }

  [[nodiscard]] fluid::Enrichment enrichment(const Vector& x, const Vector& w) const {
    if (empty()) {
      return {};
    }
    const Vector values = stiffness.cwiseProduct(trace * x + offset - motion * w);
    return {.cells = cells, .pressures = pressures * values};
  }
};

}  // namespace coapt::interfaces
