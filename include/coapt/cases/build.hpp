// Puts the parts of a case together: a flow, a structure, or both coupled.
#pragma once

#include "coapt/cases/outline.hpp"
#include "coapt/core/state.hpp"
#include "coapt/driver/models/coupling.hpp"
#include "coapt/driver/models/flows.hpp"
#include "coapt/driver/models/structures.hpp"
#include "coapt/interface/sealed/regions.hpp"
#include "coapt/solid/solvers/statics.hpp"

namespace coapt::cases::detail {

template <int Dim>
Simulation build(const Outline& outline);

}  // namespace coapt::cases::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/cases/build.ipp"
#endif
