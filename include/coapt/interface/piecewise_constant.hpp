// The fictitious-domain method on P1/P0 elements (Thesis 5.5), whose pressure may jump around the cut cells.
#pragma once

#include "coapt/interface/any.hpp"
#include "coapt/interface/collocation/collocation.hpp"
#include "coapt/interface/collocation/slip.hpp"

namespace coapt::interfaces {

/// Each cell has one pressure, stabilised by its jumps across the sides. The cells with a side that the structure
/// crosses form a strip, and on their other sides the stabilisation is dropped. So it lets nothing through the strip,
/// and no grad-div is needed. The flow's own pressure is the mean of the cells' around each node.
struct PiecewiseConstantFictitiousDomain {
  double pressure_penalty = 0.05;  ///< gamma_p, of the jumps
  /// A factor on it within the strip, where the Thesis has 1. The pressure alternates from cell to cell there, and
  /// its stabilisation leaks in proportion.
  double epsilon = 1e-3;
  Slip slip{.normal = 1e-3, .tangential = 1e-3};

  template <CellType Cell>
    requires Cell::simplex
  [[nodiscard]] AnyBound bind(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) const;
};

}  // namespace coapt::interfaces

#ifndef COAPT_COMPILED
#include "coapt/interface/piecewise_constant.ipp"
#endif
