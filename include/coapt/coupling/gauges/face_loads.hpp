// The pressure and the shear stress on the two faces of an immersed structure.
#pragma once

#include "coapt/core/types.hpp"

namespace coapt::coupling {

/// On one face, at each node of the structure.
template <int Dim>
struct FaceLoad {
  Nodal<1> pressure;
  Nodal<Dim> shear;  ///< the fluid's traction along the face
};

template <int Dim>
struct FaceLoads {
  FaceLoad<Dim> front;  ///< that the normals point out of: in 2D, the right of the segments
  FaceLoad<Dim> back;
};

}  // namespace coapt::coupling
