// How thick and how heavy a shell is, and which way its fibres run.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/core/types.hpp"

namespace coapt::solid {

struct Section {
  double thickness = 0;
  double density = 0;                 ///< per volume
  std::vector<double> thicknesses{};  ///< one for each node, in place of `thickness`
  /// Their direction at a place on an undeformed surface, which it is projected onto. In a beam they run along it.
  std::function<Vec<3>(const Vec<3>&)> fibres{};

  [[nodiscard]] double thickness_at(int node) const { return thicknesses.empty() ? thickness : thicknesses[node]; }

  [[nodiscard]] double least_thickness() const {
    return thicknesses.empty() ? thickness : std::ranges::min(thicknesses);
  }

  void check(int nodes) const {
    require(thicknesses.empty() || thickness == 0, "give the shell one thickness or one for each node, not both");
    require(thicknesses.empty() || std::ssize(thicknesses) == nodes, "{} thicknesses were given for {} nodes",
            thicknesses.size(), nodes);
    for (int node = 0; node < nodes; ++node) {
      require_positive("the shell's thickness", thickness_at(node));
    }
    require_positive("the shell's density", density);
  }
};

}  // namespace coapt::solid
