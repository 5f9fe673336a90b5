// The scale that contact takes its stiffness from.
#pragma once

#include <vector>

#include "coapt/solid/any_structure.hpp"

namespace coapt::contact::detail {

/// Of each node at rest, in its stiffest direction: about 2 E t/h for a beam, and 3 E t for a shell.
template <int Dim>
std::vector<double> nodal_stiffnesses(const solid::StructureView<Dim>& structure);

}  // namespace coapt::contact::detail

#ifndef COAPT_COMPILED
#include "coapt/contact/stiffness.ipp"
#endif
