// Small coupled problems that the tests share.
#pragma once

#include "coapt/coupling.hpp"
#include "coapt/fluid.hpp"
#include "coapt/interface.hpp"
#include "coapt/mesh.hpp"
#include "coapt/post/measures.hpp"
#include "coapt/solid.hpp"

namespace rigs {

using namespace coapt;
using Flow = fluid::NavierStokes<Triangle>;
using Beam = solid::Shell<Line>;

inline Beam beam(mesh::Curve curve, double young = 5.6e7) {
  return {std::move(curve), {.young = young, .poisson = 0.4}, {.thickness = 0.0212, .density = 100}};
}

inline Beam clamped(mesh::Curve curve) {
  Beam result = beam(std::move(curve));
  result.set("start", solid::Clamped{});
  result.set("end", solid::Clamped{});
  return result;
}

/// Walls below and above, and open ends.
inline Flow channel(const Mesh<Triangle>& mesh, double viscosity = 10) {
  Flow flow{mesh, {.density = 100, .viscosity = viscosity}, {}, {.tolerance = 1e-10}};
  flow.set("bottom", fluid::NoSlip{});
  flow.set("top", fluid::NoSlip{});
  return flow;
}

inline Flow box(const Mesh<Triangle>& mesh) {
  Flow flow = channel(mesh);
  flow.set("left", fluid::NoSlip{});
  flow.set("right", fluid::NoSlip{});
  return flow;
}

inline void march(auto&& scheme, int steps) {
  for (int k = 0; k < steps; ++k) {
    scheme.advance();
  }
}

}  // namespace rigs
