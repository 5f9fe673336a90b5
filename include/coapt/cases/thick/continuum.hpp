// A case whose fluids and thick solids are regions of one mesh.
#pragma once

#include "coapt/cases/outline.hpp"
#include "coapt/driver/models/continuum.hpp"

namespace coapt::cases::detail {

template <int Dim>
Simulation build_continuum(const Outline& outline);

}  // namespace coapt::cases::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/cases/thick/continuum.ipp"
#endif
