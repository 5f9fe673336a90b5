// Boundary conditions and loads. A value is a constant, or a function of (x), of (t) or of (x, t).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "coapt/core/error.hpp"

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

/// No flow along an open plane, whose pressure then sets the normal stress alone. Only a continuum::Model takes it.
struct Perpendicular {};

/// What a pressure is the stress of.
enum class Opening : std::uint8_t {
  free,       ///< sigma n = -value n
  developed,  ///< mu du/dn - p n = -value n, which lets a developed flow through a cut vessel undisturbed
};

/// The static pressure, whichever way the fluid goes.
template <class Given>
struct Pressure {
  Given value;
  Opening opening = Opening::free;

  [[nodiscard]] bool developed() const { return opening == Opening::developed; }
};

/// The pressure of a reservoir. What enters from it has the static pressure value - rho u^2 / 2, and what leaves has
/// the value.
template <class Given>
struct TotalPressure {
  Given value;
  Opening opening = Opening::free;
};

/// sigma n = value
template <class Given>
struct Traction {
  Given value;
};

/// The shape of the velocity across an inlet. Each is computed for the inlet's own outline.
enum class Profile : std::uint8_t {
  parabolic,  ///< of a steady flow in a long duct
  womersley,  ///< of a flow in a long duct that has had this one's history
  plug,       ///< the same speed at every node that no wall holds
};

/// The volume that enters in unit time, and in 2D per depth: a constant or a function of (t).
template <class Given>
struct FlowRate {
  Given value;
  Profile profile = Profile::parabolic;
};

/// A developed Pressure of distal_pressure + value Q, where Q is the outflow.
struct Resistance {
  double value = 0;
  double distal_pressure = 0;
};

/// A developed Pressure of P + proximal_resistance Q, where
///   compliance dP/dt = Q - (P - distal_pressure) / distal_resistance.
struct Windkessel {
  double proximal_resistance = 0;
  double compliance = 0;
  double distal_resistance = 0;
  double distal_pressure = 0;
  std::optional<double> initial_pressure{};  ///< of P; by default the distal pressure

  void check() const;
};

/// Where fluid enters through an open boundary, the traction gains factor rho (z.n) u / 2. So this is the share of the
/// dynamic pressure that the boundary's value includes: 0 for a static pressure, and 1 for a total one.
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
template <class Given, class... Shape>
FlowRate(Given, Shape...) -> FlowRate<Given>;
template <class Given, class... Developed>
Pressure(Given, Developed...) -> Pressure<Given>;
template <class Given, class... Developed>
TotalPressure(Given, Developed...) -> TotalPressure<Given>;
template <class Given>
Traction(Given) -> Traction<Given>;
template <class Given>
BodyForce(Given) -> BodyForce<Given>;

}  // namespace coapt::fluid

#ifndef COAPT_COMPILED
#include "coapt/fluid/conditions.ipp"
#endif
