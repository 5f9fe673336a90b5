// A region of the fluid that a structure closes off, as it is for one step.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "coapt/core/types.hpp"
#include "coapt/interface/layers/gap.hpp"

namespace coapt::interfaces::detail {

/// A valve closes one with a cap across its opening. That has no unknowns and no stiffness: it moves with its rim, and
/// passes what its gaps allow.
template <int Dim>
struct Closure {
  Nodal<Dim> normals;                    ///< by node of the structure: its share of the outward area, with any cap's
  std::map<int, Vec<Dim>> flux_weights;  ///< the same by node of the fluid, for its boundary
  std::vector<Gap> gaps{};               ///< in its cap

  /// Through the structure and the cap, relative to them: what the rest of its surface lets out, and what it grows by.
  [[nodiscard]] double inflow(const Vector& x, const Nodal<Dim>& velocity) const {
    double sum = normals.cwiseProduct(velocity).sum();
    for (const auto& [node, weight] : flux_weights) {
      sum += weight.dot(x.segment<Dim>((Dim + 1) * node));
    }
    return sum;
  }

  /// Whether it holds a pressure: whether each gap is too narrow for cells of this size.
  [[nodiscard]] bool holds(double cell_size) const {
    return std::ranges::all_of(gaps, [&](const Gap& gap) { return gap.narrowness(cell_size) == 1; });
  }
};

}  // namespace coapt::interfaces::detail
