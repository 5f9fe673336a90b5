// The force of a fluid on some of its sides, from the residual of its equations at their nodes. That converges faster
// than an integral of the stress.
#pragma once

#include <string>
#include <vector>

#include "coapt/continuum/problem.hpp"
#include "coapt/continuum/state.hpp"

namespace coapt::continuum::detail {

/// The nodes of the rim also bear a share of the adjoining sides, which is taken off by an integral of the stress.
template <int Dim>
Vec<Dim> force(const Problem<Dim>& problem, const State<Dim>& state, const std::vector<std::string>& tags);

}  // namespace coapt::continuum::detail

#ifndef COAPT_COMPILED_THICK
#include "coapt/continuum/measures/force.ipp"
#endif
