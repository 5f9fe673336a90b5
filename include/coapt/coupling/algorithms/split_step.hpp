// The split schemes (Thesis, Algorithms 6.2 and 6.3): one fluid solve, then one structure solve.
#pragma once

#include <cstdint>

#include "coapt/coupling/algorithms/algorithm.hpp"

namespace coapt::coupling::detail {

/// Where the fluid's solve gets the elastic force of the last step.
enum class ElasticForce : std::uint8_t {
  evaluated,  ///< from the structure's energy (Algorithm 6.2)
  recovered,  ///< from its balance of momentum, without asking it (Algorithm 6.3)
};

/// One solve of the fluid, and then one of the structure.
template <int Dim>
std::unique_ptr<Algorithm<Dim>> split_step(ElasticForce source);

}  // namespace coapt::coupling::detail

#ifndef COAPT_COMPILED
#include "coapt/coupling/algorithms/split_step.ipp"
#endif
