// Supports and loads of a structure. A value is a constant, or a function of (x), of (t) or of (x, t),
// where x is a place in the undeformed structure. All loads but the pressure keep their direction.
#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <string_view>

#include "coapt/core/error.hpp"
#include "coapt/core/types.hpp"

namespace coapt::solid {

/// Neither moves nor turns.
struct Clamped {};

/// Turns, but does not move.
struct Pinned {};

/// Does not move along the axes that are true, as in `Fixed{.y = true}`.
struct Fixed {
  bool x = false;
  bool y = false;
  bool z = false;

  [[nodiscard]] bool holds(int axis) const { return std::array{x, y, z}.at(axis); }

  void check(int dim, std::string_view place) const {
    require(x || y || z, "the support of {} fixes no axis", place);
    require(dim == 3 || !z, "the support of {} fixes z, which a plane does not have", place);
  }
};

/// Stays in a plane, and at a right angle to it.
template <int Dim>
struct Symmetry {
  Vec<Dim> normal;
};

template <class S, int Dim>
concept Support =
    std::same_as<S, Clamped> || std::same_as<S, Pinned> || std::same_as<S, Fixed> || std::same_as<S, Symmetry<Dim>>;

/// Held to the nearest points of another structure, which bears the reaction, or of the moving boundary of a flow.
/// The two are solved together in a Group or a coupling::System.
struct AttachedTo {
  const void* host;  ///< which only names it

  template <class Host>
    requires requires(const Host& other) { other.mesh(); }
  explicit AttachedTo(const Host& other) : host(name_of(other)) {}

 private:
  template <class Host>
  static const void* name_of(const Host& other) {
    if constexpr (requires { other.motion(); }) {
      return &other.motion();
    } else {
      return &other.mesh();
    }
  }
};

/// How a support that moves holds the slope of a shell: to that of its host, or else as it is at first; or not at all.
enum class Joint : std::uint8_t { clamped, hinged };

/// A force per length of an edge, or per depth of a beam's end; or the whole force on one node.
template <class Given>
struct Force {
  Given value;
};

/// A moment per length or depth. It is anticlockwise in 2D, and in 3D right-handed about the undeformed edge, which
/// runs anticlockwise round its cell.
template <class Given>
struct Moment {
  Given value;
};

/// A force per undeformed area, on the whole structure.
template <class Given>
struct SurfaceForce {
  Given value;
};

/// A force per deformed area, along the normal of each cell wherever that points. A beam's points to its right.
template <class Given>
struct Pressure {
  Given value;
};

/// What lies around a vessel, as springs and dashpots on the whole shell (Moireau et al. 2012). Each area of it feels
/// the force `-stiffness d - damping v`.
struct TissueSupport {
  double stiffness = 0;
  double damping = 0;
};

/// Rayleigh's damping of the tissue itself: the force `-(mass M + stiffness K) v`, where K is the stiffness of the
/// material at its present strain. A mode of frequency omega has the ratio (mass / omega + stiffness omega) / 2.
struct Damping {
  double mass = 0;       ///< per time. It resists any motion
  double stiffness = 0;  ///< a time. It resists straining only
};

/// Of a thick solid: a force per undeformed volume.
template <class Given>
struct BodyForce {
  Given value;
};

/// Where an edge of a shell or a surface of a thick solid is held, measured from its undeformed place.
template <class Given>
struct Displacement {
  Given value;
};

template <class Given>
BodyForce(Given) -> BodyForce<Given>;
template <class Given>
Displacement(Given) -> Displacement<Given>;
template <class Given>
Force(Given) -> Force<Given>;
template <class Given>
Moment(Given) -> Moment<Given>;
template <class Given>
SurfaceForce(Given) -> SurfaceForce<Given>;
template <class Given>
Pressure(Given) -> Pressure<Given>;

}  // namespace coapt::solid
