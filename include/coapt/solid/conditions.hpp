// Supports and loads of a structure. A value is a constant, or a function of (x), of (t) or of (x, t),
// where x is a place in the undeformed structure. Loads keep their direction.
#pragma once

namespace coapt::solid {

/// Neither moves nor turns.
struct Clamped {};

/// Turns, but does not move.
struct Pinned {};

/// A force on an end, per unit depth.
template <class Given>
struct Force {
  Given value;
};

/// An anticlockwise moment on an end, per unit depth.
template <class Given>
struct Moment {
  Given value;
};

/// A force per undeformed area, on the whole structure.
template <class Given>
struct SurfaceForce {
  Given value;
};

template <class Given>
Force(Given) -> Force<Given>;
template <class Given>
Moment(Given) -> Moment<Given>;
template <class Given>
SurfaceForce(Given) -> SurfaceForce<Given>;

}  // namespace coapt::solid
