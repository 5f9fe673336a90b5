// Conditions between a fluid and a structure whose multipliers are eliminated, one by one.
#pragma once

#include <vector>

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::interfaces {

/// With fluid unknowns x and structure velocities w, the multipliers are m = stiffness (trace x + offset - motion w).
/// The fluid's load loses `spread m`, and the structure feels `transpose(motion) m`, but with `bias - grip w` in place
/// of the part that w makes. Each lies in one cell of the fluid.
struct Multipliers {
  Vector stiffness;
  Vector offset;
  linalg::RowMatrix trace;
  linalg::SparseMatrix spread;
  linalg::RowMatrix motion;
  linalg::SparseMatrix grip;  ///< symmetric
  Vector bias;
  linalg::SparseMatrix leaks;      ///< the flux through the structure that they let pass, by its nodes
  std::vector<int> cells;          ///< whose pressure they enrich
  linalg::SparseMatrix pressures;  ///< that they add at each corner of those

  [[nodiscard]] bool empty() const { return stiffness.size() == 0; }

  [[nodiscard]] Vector values(const Vector& x, const Vector& w) const {
    return stiffness.cwiseProduct(trace * x + offset - motion * w);
  }
};

}  // namespace coapt::interfaces
