// The fictitious-domain method of the Thesis (5.3.2.1), plain and with its stabilisation (6.6).
#pragma once

#include "coapt/interface/any.hpp"
#include "coapt/interface/collocation/collocation.hpp"
#include "coapt/interface/collocation/slip.hpp"

namespace coapt::interfaces {

/// The pressure stays continuous, so the structure leaks under a pressure difference.
struct FictitiousDomain {
  Slip slip{.normal = 1e-3, .tangential = 1e-3};  ///< small enough to give the answer of a Lagrange multiplier

  template <CellType Cell>
  [[nodiscard]] AnyBound bind(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) const;
};

/// Stems the leak with grad-div everywhere, and with less PSPG and more grad-div near the structure.
struct StabilizedFictitiousDomain {
  double epsilon = 1e-4;  ///< lambda_M near the structure; the smaller, the less leak and the more locking
  int layers = 2;         ///< of cells on each side, the cut ones counting as the first
  /// The leak that remains follows the normal slip. A tight tangential one on top of grad-div locks the flow.
  Slip slip{.normal = 1e-3, .tangential = 1};

  template <CellType Cell>
  [[nodiscard]] AnyBound bind(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) const;
};

}  // namespace coapt::interfaces

#ifndef COAPT_COMPILED
#include "coapt/interface/fictitious_domain.ipp"
#endif
