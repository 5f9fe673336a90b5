// The fictitious-domain method with a pressure jump across the structure.
#pragma once

#include "coapt/core/state.hpp"
#include "coapt/interface/any.hpp"

namespace coapt::interfaces {

/// In each cell that the structure cuts, the pressure has a jump of its own, whose equation says that nothing passes
/// there. A gap narrower than a cell is spanned by a face that passes what its width allows.
/// A region that the structure closes off, as a shut valve does, has one more jump. By the divergence theorem its
/// equation keeps the region's volume exactly, and a structure at rest under a pressure difference is an exact
/// solution.
struct SealedFictitiousDomain {
  template <CellType Cell>
  [[nodiscard]] AnyBound bind(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) const;
};

}  // namespace coapt::interfaces

#ifndef COAPT_COMPILED
#include "coapt/interface/sealed.ipp"
#endif
