// What a thin structure is made of. A material gives its energy; dual numbers give the rest.
#pragma once

#include <concepts>

#include "coapt/core/dual.hpp"
#include "coapt/core/error.hpp"
#include "coapt/core/small.hpp"

namespace coapt::solid {

/// The Green-Lagrange strain within a layer of a shell, in an orthonormal frame.
template <class T>
using Strain = SmallMatrix<T, 2>;

/// `energy` is per volume, in plane stress. It is called from several threads, with doubles and with Dual numbers.
/// `shear_modulus` resists shear across the thickness.
template <class M>
concept Material = requires(const M& material) {
  { material.energy(Strain<double>{}) } -> std::convertible_to<double>;
  { material.energy(Strain<Dual<3>>{}) } -> std::convertible_to<Dual<3>>;
  { material.energy(Strain<Dual<3, 1>>{}) } -> std::convertible_to<Dual<3, 1>>;
  { material.shear_modulus() } -> std::convertible_to<double>;
} && std::copy_constructible<M>;

struct SaintVenantKirchhoff {
  double young = 0;
  double poisson = 0;

  void check() const {
    require_positive("Young's modulus", young);
    require(poisson > -1 && poisson <= 0.5, "Poisson's ratio must lie above -1 and at most at 0.5, not {}", poisson);
  }

  template <class T>
  [[nodiscard]] T energy(const Strain<T>& e) const {
    const T trace = e[0][0] + e[1][1];
    const T square = dot(e[0], e[0]) + dot(e[1], e[1]);
    return young / (2 * (1 - poisson * poisson)) * (poisson * (trace * trace) + (1 - poisson) * square);
  }

  [[nodiscard]] double shear_modulus() const { return young / (2 * (1 + poisson)); }
};

}  // namespace coapt::solid
