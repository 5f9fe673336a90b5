// Takes a step: from a first guess to its solution, and in halves where that fails.
#pragma once

#include <memory>

#include "coapt/continuum/measures/totals.hpp"
#include "coapt/continuum/step/workspace.hpp"
#include "coapt/core/statistics.hpp"

namespace coapt::continuum::detail {

/// The workspace is built if it is null.
template <int Dim>
State<Dim> advance(const Problem<Dim>& problem, std::shared_ptr<Workspace<Dim>>& workspace, const State<Dim>& state,
                   const stepping::OneStep& rule, Statistics& cost);

}  // namespace coapt::continuum::detail

#ifndef COAPT_COMPILED_THICK
#include "coapt/continuum/step/stepper.ipp"
#endif
