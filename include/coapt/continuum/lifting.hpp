// How the mesh of a continuum's fluid follows its solid.
#pragma once

#include <cmath>
#include <concepts>
#include <functional>

#include "coapt/fluid/motion/lifting.hpp"

namespace coapt::continuum {

/// The fluid's mesh as a solid of the energy (|F|^2 / 2 - log J) / V^exponent, where V is a cell's undeformed volume.
/// Cells stiffen as they flatten, so the mesh can follow a gap that all but closes; and it comes back when they do.
struct Rubber {
  double exponent = 1;
};

/// How the fluid's mesh follows the solid: Rubber, fluid::Harmonic, or either in a fluid::Stiffened.
template <int Dim>
struct MeshLaw {
  bool rubber = true;
  double exponent = 1;
  std::function<double(const Vec<Dim>&)> factor{};  ///< of a cell's undeformed centre

  // NOLINTBEGIN(*-explicit-*)
  MeshLaw(const Rubber& law = {}) : exponent(law.exponent) {}
  MeshLaw(const fluid::Harmonic& law) : rubber(false), exponent(law.exponent) {
    require(law.tolerance == fluid::Harmonic{}.tolerance,
            "a continuum moves its mesh exactly, so its lifting takes no tolerance");
  }

  template <class Base, std::invocable<const Vec<Dim>&> Factor>
  MeshLaw(const fluid::Stiffened<Base, Factor>& law) : MeshLaw(law.lifting) {
    factor = [inner = factor, outer = law.factor](const Vec<Dim>& x) { return (inner ? inner(x) : 1) * outer(x); };
  }
  // NOLINTEND(*-explicit-*)
};

/// A factor for a lifting: 1 / (1 + distance / length)^power. Calandrini and Aulisa's power is 1.
template <int Dim>
auto stiffer_by_distance(const Vec<Dim>& tip, double length, double power = 1) {
  require_positive("the length of the stiffening", length);
  require_non_negative("the power of the stiffening", power);
  return [=](const Vec<Dim>& x) { return std::pow(1 + (x - tip).norm() / length, -power); };
}

}  // namespace coapt::continuum
