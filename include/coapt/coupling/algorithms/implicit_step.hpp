// The implicit scheme (Thesis, Algorithm 6.1): fluid and structure agree at the end of each step.
#pragma once

#include <memory>

#include "coapt/coupling/algorithms/algorithm.hpp"

namespace coapt::coupling::detail {

/// Fluid and structure agree at the end of each step.
template <int Dim>
std::unique_ptr<Algorithm<Dim>> implicit_step();

}  // namespace coapt::coupling::detail

#ifndef COAPT_COMPILED
#include "coapt/coupling/algorithms/implicit_step.ipp"
#endif
