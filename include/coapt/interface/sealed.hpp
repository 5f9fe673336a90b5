// The fictitious-domain method with a pressure jump across the structure.
#pragma once

#include "coapt/core/state.hpp"
#include "coapt/interface/any.hpp"
#include "coapt/interface/collocation/collocation.hpp"

namespace coapt::interfaces {

/// The pressure gains the indicator of each region as a basis function. By the divergence theorem its equation says
/// that the region grows by what flows in through the fluid's boundary, so no cell is cut. A structure at rest under
/// a pressure difference is an exact solution, and the collocation carries only what the jump does not.
/// A leaflet that has a wall or another leaflet to touch closes a region too, with a cap across the gap.
/// A structure that closes no region has a jump of its own in each cell that it cuts, and no collocation.
struct SealedFictitiousDomain {
  template <CellType Cell>
  [[nodiscard]] AnyBound bind(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) const;
};

}  // namespace coapt::interfaces

#ifndef COAPT_COMPILED
#include "coapt/interface/sealed.ipp"
#endif
