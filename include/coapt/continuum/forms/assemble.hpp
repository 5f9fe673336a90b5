// The residual of a term, and its exact Jacobian: duals differentiate the form at each point, and the shape functions
// carry that to the unknowns.
#pragma once

#include "coapt/continuum/forms/term.hpp"

namespace coapt::continuum::detail {

/// Adds to the residual, and returns the power that is dissipated.
template <int Dim>
double add_residual(const fem::detail::MixedSpace<Dim>& space, const Term<Dim>& term, const Fields<Dim>& fields,
                    const Stage& stage, Vector& residual);

/// How a solid's velocity and travel change with its unknown.
struct Gains {
  double velocity = 1;
  double travel = 0;
};

/// Adds the derivatives by the unknowns, and those of a fluid by the travel of its nodes unless `by_travel` is null.
template <int Dim>
void add_jacobian(const fem::detail::MixedSpace<Dim>& space, const Term<Dim>& term, const Fields<Dim>& fields,
                  const Stage& stage, Gains gains, linalg::detail::CellMatrix& by_unknowns,
                  linalg::detail::CellMatrix* by_travel);

}  // namespace coapt::continuum::detail

#ifndef COAPT_COMPILED_THICK
#include "coapt/continuum/forms/assemble.ipp"
#endif
