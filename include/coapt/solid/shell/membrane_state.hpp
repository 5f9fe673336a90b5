// The strain and the stress in the mid-surface of a shell.
#pragma once

#include "coapt/core/types.hpp"

namespace coapt::solid {

/// The means over a cell, each as the greater and the lesser principal value.
struct MembraneState {
  Vec<2> strain = Vec<2>::Zero();   ///< Green-Lagrange
  Vec<2> stress = Vec<2>::Zero();   ///< second Piola-Kirchhoff, as a mean across the thickness
  Vec<2> tension = Vec<2>::Zero();  ///< true force per deformed length
};

}  // namespace coapt::solid
