// The partitioned scheme (Astorino et al. 2009, loop 1): fluid and structure are solved in turn until they agree.
#pragma once

#include "coapt/core/state.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/coupling/algorithms/algorithm.hpp"
#include "coapt/coupling/fixed_point.hpp"
#include "coapt/coupling/solvers.hpp"

namespace coapt::coupling::detail {

/// Fluid and structure are solved in turn. Without a responder, the structure finds its own equilibrium.
template <int Dim>
std::unique_ptr<Algorithm<Dim>> partitioned_step(IterationOptions options, Responder<Dim> responder,
                                                 AnyAccelerator accelerator);

}  // namespace coapt::coupling::detail

#ifndef COAPT_COMPILED
#include "coapt/coupling/algorithms/partitioned_step.ipp"
#endif
