// A material's energy, summed across the thickness of a shell.
#pragma once

#include <numbers>

#include "coapt/solid/shell/any_material.hpp"

namespace coapt::solid::detail {

/// The energy per area of stretching and bending, by two Gauss points.
inline double layered_energy(const AnyMaterial& material, double thickness, const Vec<6>& strains) {
  const Vec<3> lean = thickness / 2 * std::numbers::inv_sqrt3 * strains.tail<3>();
  return thickness / 2 * (material.value(strains.head<3>() + lean) + material.value(strains.head<3>() - lean));
}

/// Its gradient: the forces and moments per length.
inline Vec<6> layered_forces(const AnyMaterial& material, double thickness, const Vec<6>& strains) {
  const double depth = thickness / 2 * std::numbers::inv_sqrt3;
  Vec<6> result = Vec<6>::Zero();
  for (const double lever : {depth, -depth}) {
    const Vec<3> stress = material.slope(strains.head<3>() + lever * strains.tail<3>()).gradient;
    result.head<3>() += thickness / 2 * stress;
    result.tail<3>() += thickness / 2 * lever * stress;
  }
  return result;
}

/// The energy with those, and with their stiffness.
inline Dual<6> layered_response(const AnyMaterial& material, double thickness, const Vec<6>& strains) {
  const double depth = thickness / 2 * std::numbers::inv_sqrt3;
  const Dual<3> above = material.curvature(strains.head<3>() + depth * strains.tail<3>());
  const Dual<3> below = material.curvature(strains.head<3>() - depth * strains.tail<3>());
  const Dual<3> even = thickness / 2 * (above + below);
  const Dual<3> odd = thickness / 2 * depth * (above - below);
  Dual<6> result = even.value;
  result.gradient << even.gradient, odd.gradient;
  result.hessian << even.hessian, odd.hessian, odd.hessian, depth * depth * even.hessian;
  return result;
}

}  // namespace coapt::solid::detail
