// The flow through a gap that is narrower than a cell.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace coapt::interfaces::detail {

/// A slit, or a part of one.
struct Gap {
  double area = 0;   ///< that is open to the flow
  double width = 0;  ///< between the faces of what bounds it
  double depth = 0;  ///< along the flow

  /// The flux over the pressure drop, for a mean speed v with
  ///   drop = (12 depth / width^2 + 32 / (pi width)) mu v + rho v^2 / 2.
  /// The terms are Poiseuille's, that of a slit in a thin wall (Roscoe 1949), and Bernoulli's.
  [[nodiscard]] double conductance(double density, double viscosity, double drop) const {
    if (!(width > 0)) {
      return 0;
    }
    const double viscous = viscosity / width * (12 * depth / width + 32 / std::numbers::pi);
    return 2 * area / (viscous + std::sqrt(viscous * viscous + 2 * density * drop));
  }

  /// How far that law stands for the cells: wholly up to half a cell's size, and not at all from a whole one.
  [[nodiscard]] double narrowness(double cell_size) const { return std::clamp(2 - 2 * width / cell_size, 0.0, 1.0); }
};

}  // namespace coapt::interfaces::detail
