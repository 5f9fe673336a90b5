// The continuous interior penalty: stabilisation by the jumps of the gradients between cells.
#pragma once

#include "coapt/fluid/stabilization.hpp"

namespace coapt::fluid {

/// The weights of ([grad u], [grad v]) and of ([grad p], [grad q]) on a facet.
struct FacetWeights {
  double velocity = 0;
  double pressure = 0;
};

/// Thesis (5.12), after Burman, Fernandez and Hansbo. It vanishes on a smooth flow whatever equation that obeys, so it
/// also suits cells that lie partly outside their fluid.
struct InteriorPenalty {
  double velocity = 0.01;  ///< gamma_v
  double pressure = 0.01;  ///< gamma_p

  void check() const;

  /// `crossing` is |z.n|. The step limits the pressure's weight, which (5.12) leaves out: a short one would otherwise
  /// leave the penalty far stronger than the equation that it steadies.
  void add(const Scales<double>& at, double crossing, FacetWeights& sum) const;
};

}  // namespace coapt::fluid

#ifndef COAPT_COMPILED
#include "coapt/fluid/assembly/interior_penalty.ipp"
#endif
