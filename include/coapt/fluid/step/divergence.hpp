// Stops a flow whose fluxes do not balance, or whose energy outgrows what is supplied to it.
#pragma once

#include <functional>

#include "coapt/fluid/boundary/boundary.hpp"
#include "coapt/fluid/step/magnitudes.hpp"

namespace coapt::fluid::detail {

/// The solution of a step, before the flow accepts it.
template <CellType Cell>
struct Candidate {
  const Domain<Cell>* domain;
  const Boundary<Cell>* boundary;
  const Inputs<Cell::dim>* inputs;
  const Magnitudes<Cell::dim>* magnitudes;
  double density;
  const Vector* x;
  const Vector* before;                      ///< the state at the start of the step
  std::function<Nodal<Cell::dim>()> forces;  ///< of the fluid on its nodes
  bool coupled;                              ///< whether a structure acts on it, whose work those forces may miss
};

template <CellType Cell>
class DivergenceCheck {
 public:
  /// Throws a SolveError, or gives the check as it is to be once the step is accepted.
  [[nodiscard]] DivergenceCheck after(const Candidate<Cell>& step, bool vented) const;

  void archive(Archive& archive) {
    archive("speed", speed_);
    archive("supplied", supplied_);
  }

 private:
  double speed_ = 0;     // at the last check of the energy
  double supplied_ = 0;  // at the last one that found its growth supplied
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/step/divergence.ipp"
#endif
