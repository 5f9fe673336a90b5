// Energies, volumes and momenta, summed over a model.
#pragma once

#include "coapt/continuum/problem.hpp"
#include "coapt/continuum/state.hpp"

namespace coapt::continuum {

/// In 2D all are per depth.
template <int Dim>
struct Totals {
  double kinetic = 0;
  double stored = 0;  ///< in the solid and in its contacts
  double fluid_volume = 0;
  double solid_volume = 0;
  Vec<Dim> momentum = Vec<Dim>::Zero();
  Vec<3> angular_momentum = Vec<3>::Zero();  ///< about the origin

  [[nodiscard]] double energy() const { return kinetic + stored; }
};

namespace detail {

template <int Dim>
Totals<Dim> totals(const Problem<Dim>& problem, const State<Dim>& state);

}  // namespace detail
}  // namespace coapt::continuum

#ifndef COAPT_COMPILED_THICK
#include "coapt/continuum/measures/totals.ipp"
#endif
