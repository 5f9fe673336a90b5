// How hard, and over what area, a structure touches.
#pragma once

#include "coapt/solid/any_structure.hpp"

namespace coapt::contact {

/// At each node: the normal force of all that it touches, over its present area. `system.structures()` has the
/// contact among them all and with the fluid's walls, and a shell has only its own.
template <int Dim>
Nodal<1> pressure(const solid::StructureView<Dim>& structure) {
  return structure.contact_forces(structure.motion().displacement().last())
      .normal.cwiseQuotient(structure.areas(structure.positions()));
}

/// Over which the structure lies against itself, within the gap of its barrier. Each place counts once, though two
/// surfaces meet there. It is a length in 2D.
template <int Dim>
double coaptation_area(const solid::StructureView<Dim>& structure) {
  const Nodal<1> areas = structure.areas(structure.positions());
  const solid::ContactForces forces = structure.contact_forces(structure.motion().displacement().last());
  double sum = 0;
  for (int node = 0; const bool touches : forces.coapting) {
    sum += (touches ? 0.5 : 0) * areas[node++];
  }
  return sum;
}

template <solid::Structure S>
Nodal<1> pressure(const S& structure) {
  return pressure(solid::StructureView(structure));
}

template <solid::Structure S>
double coaptation_area(const S& structure) {
  return coaptation_area(solid::StructureView(structure));
}

}  // namespace coapt::contact
