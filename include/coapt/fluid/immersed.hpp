// The mid-surface of a structure that is immersed in a flow.
#pragma once

#include <array>
#include <vector>

#include "coapt/core/types.hpp"

namespace coapt::fluid {

/// Segments in 2D, or triangles in 3D.
template <int Dim>
struct Immersed {
  std::vector<std::array<int, Dim>> faces;
  Nodal<Dim> points;  ///< where its nodes are now
};

}  // namespace coapt::fluid
