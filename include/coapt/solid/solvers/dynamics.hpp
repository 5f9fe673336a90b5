// A structure that moves on its own.
#pragma once

#include <variant>

#include "coapt/solid/any_structure.hpp"
#include "coapt/time/structural.hpp"

namespace coapt::solid {
namespace detail {

/// Ends a mid-point step whose forces balance at `middle`.
template <int Dim>
void pass_middle(const AnyStructure<Dim>& structure, double size, const Vector& middle);

using AnyRule = std::variant<stepping::AnyIntegrator, stepping::Midpoint, stepping::GeneralizedAlpha>;

template <int Dim>
int advance_by_rule(const AnyStructure<Dim>& structure, const AnyRule& any);

}  // namespace detail

template <class I>
concept StructuralIntegrator =
    stepping::TimeIntegrator<I> || std::same_as<I, stepping::Midpoint> || std::same_as<I, stepping::GeneralizedAlpha>;

/// Takes one step, and returns the number of Newton steps. Where it fails it is taken in halves, and so on down to 64
/// parts. If it throws, the structure is as it was.
template <Structure S, StructuralIntegrator Integrator>
int advance(S& structure, const Integrator& integrator) {
  coapt::detail::check(integrator);
  if constexpr (stepping::TimeIntegrator<Integrator>) {
    return detail::advance_by_rule<S::dim>(structure, stepping::AnyIntegrator(integrator));
  } else {
    return detail::advance_by_rule<S::dim>(structure, integrator);
  }
}

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/solvers/dynamics.ipp"
#endif
