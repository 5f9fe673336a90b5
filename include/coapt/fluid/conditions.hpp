// Boundary conditions and loads. A value is a constant, or a function of (x), of (t) or of (x, t).
#pragma once

#include <string>
#include <vector>

namespace coapt::fluid {

/// u = value
template <class Given>
struct Velocity {
  Given value;
};

/// u = 0, or the velocity of a wall that moves. It wins at a node that it shares with another condition.
struct NoSlip {};

/// No flow through a plane, and no shear on it.
struct Symmetry {};

/// sigma n = -value n
template <class Given>
struct Pressure {
  Given value;
};

/// sigma n = value
template <class Given>
struct Traction {
  Given value;
};

/// Where fluid enters through an open boundary, the traction gains factor rho (z.n) u / 2.
/// A factor of 1 takes away just the kinetic energy that comes in, so a pressure acts there as a total pressure.
struct Backflow {
  double factor = 1;
};

/// A force per volume.
template <class Given>
struct BodyForce {
  Given value;
};

/// The pressure may differ on the two sides of a surface inside the mesh. The velocity stays continuous.
struct PressureJump {};

/// The displacement of the mesh, as a function of the place that a node had in the mesh as it was given.
template <class Given>
struct MeshMotion {
  Given value;
};

/// Confines a MeshMotion to some tags, and leaves the nodes inside to a lifting. The rest of the boundary stays.
struct OnTags {
  std::vector<std::string> driven;
  std::vector<std::string> sliding{};  ///< planes along which nodes may slide
};

template <class Given>
MeshMotion(Given) -> MeshMotion<Given>;
template <class Given>
Velocity(Given) -> Velocity<Given>;
template <class Given>
Pressure(Given) -> Pressure<Given>;
template <class Given>
Traction(Given) -> Traction<Given>;
template <class Given>
BodyForce(Given) -> BodyForce<Given>;

}  // namespace coapt::fluid
