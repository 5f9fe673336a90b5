// A structure at rest under its loads. The time that they are taken at may stand for a load fraction.
#pragma once

#include "coapt/mesh/topology.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::solid {
namespace detail {

/// Throws if some part of the structure can be shifted without meeting a support or a spring.
template <int Dim>
void require_supported(const StructureView<Dim>& structure, double time);

template <int Dim>
void come_to_rest(const AnyStructure<Dim>& structure, const Vector& d, double time);

template <int Dim>
int find_rest(const AnyStructure<Dim>& structure, double time);

template <int Dim>
int find_linear_rest(const AnyStructure<Dim>& structure, double time);

template <int Dim>
int follow_load(const AnyStructure<Dim>& structure, double from, double to);

}  // namespace detail

/// Goes in one step to a stable state under the loads at `time`, and returns the number of Newton steps.
/// The clock stays.
template <Structure S>
int solve_static(S& structure, double time = 0) {
  return detail::find_rest<S::dim>(structure, time);
}

/// Puts the structure where the theory of small displacements has it under the loads at `time`. The loads must vanish
/// at time zero, where the stiffness is taken. Returns 1, as the number of Newton steps.
template <Structure S>
int solve_linear(S& structure, double time) {
  const int steps = detail::find_linear_rest<S::dim>(structure, time);
  if constexpr (requires { structure.hand_out(); }) {
    structure.hand_out();
  }
  return steps;
}

/// Goes from the loads at one time to those at another, in steps that are halved where they fail or turn the
/// structure far. At a limit point it snaps to the next stable state. If it throws, the structure rests where it got
/// to.
template <Structure S>
int change_load(S& structure, double from, double to) {
  return detail::follow_load<S::dim>(structure, from, to);
}

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/solvers/statics.ipp"
#endif
