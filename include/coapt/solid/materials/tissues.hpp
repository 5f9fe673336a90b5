// Soft tissues. A strain of two dimensions is that of an incompressible sheet in plane stress; of one in three, the
// matrix feels only the part that keeps the volume. Fibres lie along the first axis, and turn towards the second.
#pragma once

#include <cmath>
#include <limits>
#include <variant>
#include <vector>

#include "coapt/solid/materials/material.hpp"
#include "coapt/solid/shell/any_material.hpp"

namespace coapt::solid {
namespace detail {

/// I1 - 3, I2 - 3 and I3 - 1, which keep their digits at small strains.
template <class T>
struct Invariants {
  T first;
  T second;
  T growth;
};

template <class T>
Invariants<T> invariants(const SmallMatrix<T, 3>& e) {
  const auto square = [&](int i, int j) { return e[i][i] * e[j][j] - e[i][j] * e[i][j]; };
  const T last = square(1, 2);
  const T determinant =
      e[0][0] * last + e[0][1] * (2.0 * (e[1][2] * e[0][2]) - e[0][1] * e[2][2]) - e[0][2] * e[0][2] * e[1][1];
  const T trace = 2.0 * (e[0][0] + e[1][1] + e[2][2]);
  const T minors = 4.0 * (square(0, 1) + square(0, 2) + last);
  return {trace, 2.0 * trace + minors, trace + minors + 8.0 * determinant};
}

/// (3 + excess) / I3^power - 3
template <class T>
T unswollen(const T& excess, const T& growth, double power) {
  using std::expm1;
  using std::log1p;
  return excess + (3.0 + excess) * expm1(-power * log1p(growth));
}

}  // namespace detail

/// I1 - 3 of a sheet that thins so as to keep its volume. Infinite where the strain would turn it inside out.
template <class T>
T isochoric_invariant(const Strain<T>& e) {
  const T trace = 2.0 * (e[0][0] + e[1][1]);
  const T determinant = 4.0 * (e[0][0] * e[1][1] - e[0][1] * e[1][0]);
  const T growth = trace + determinant;  // of the area squared
  if (!(growth > -1.0 && trace > -2.0)) {
    return std::numeric_limits<double>::infinity();
  }
  return (trace * growth - determinant) / (1.0 + growth);
}

template <class T>
T isochoric_invariant(const SmallMatrix<T, 3>& e) {
  const auto all = detail::invariants(e);
  return detail::unswollen(all.first, all.growth, 1.0 / 3);
}

/// I4 - 1 of a fibre at an angle to the first axis.
template <class T, std::size_t N>
T fibre_invariant(const SmallMatrix<T, N>& e, double angle = 0) {
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  return (2 * c * c) * e[0][0] + (2 * c * s) * (e[0][1] + e[1][0]) + (2 * s * s) * e[1][1];
}

/// shear (I1 - 3)/2
struct NeoHookean {
  double shear = 0;

  void check() const { require_positive("the shear modulus", shear); }

  template <class T, std::size_t N>
  [[nodiscard]] T energy(const SmallMatrix<T, N>& e) const {
    return shear / 2 * isochoric_invariant(e);
  }

  [[nodiscard]] double shear_modulus() const { return shear; }
};

/// c1 (I1 - 3) + c2 (I2 - 3)
struct MooneyRivlin {
  double c1 = 0;
  double c2 = 0;

  void check() const;

  template <class T>
  [[nodiscard]] T energy(const Strain<T>& e) const {
    const T first = isochoric_invariant(e);
    const T trace = 2.0 * (e[0][0] + e[1][1]);
    const T determinant = 4.0 * (e[0][0] * e[1][1] - e[0][1] * e[1][0]);
    const T growth = trace + determinant;
    return std::isfinite(value_of(first)) ? c1 * first + c2 * ((growth * growth - determinant) / (1.0 + growth))
                                          : first;
  }

  template <class T>
  [[nodiscard]] T energy(const SmallMatrix<T, 3>& e) const {
    const auto [first, second, growth] = detail::invariants(e);
    return c1 * detail::unswollen(first, growth, 1.0 / 3) + c2 * detail::unswollen(second, growth, 2.0 / 3);
  }

  [[nodiscard]] double shear_modulus() const { return 2 * (c1 + c2); }
};

/// c0 (I1 - 3)/2 + c1 (w exp(c2 (I1 - 3)^2) + (1 - w) exp(c3 (I4 - 1)^2) - 1)/2
struct LeeSacks {
  double c0 = 0;
  double c1 = 0;
  double c2 = 0;
  double c3 = 0;
  double isotropic = 1;  ///< w

  void check() const;

  template <class T, std::size_t N>
  [[nodiscard]] T energy(const SmallMatrix<T, N>& e) const {
    using std::expm1;
    const T matrix = isochoric_invariant(e);
    T sum = c0 / 2 * matrix + c1 / 2 * isotropic * expm1(c2 * (matrix * matrix));
    if (isotropic < 1) {
      const T fibre = fibre_invariant(e);
      sum += c1 / 2 * (1 - isotropic) * expm1(c3 * (fibre * fibre));
    }
    return sum;
  }

  [[nodiscard]] double shear_modulus() const { return c0; }
};

/// shear (I1 - 3)/2, and for each family of fibres k1 (exp(k2 E^2) - 1)/(2 k2) while
/// E = dispersion (I1 - 3) + (1 - 3 dispersion) (I4 - 1) is positive.
struct HolzapfelGasserOgden {
  double shear = 0;
  double k1 = 0;
  double k2 = 0;
  double dispersion = 0;          ///< kappa: 0 for parallel fibres, 1/3 for none preferred
  std::vector<double> angles{0};  ///< of each family from the fibres' direction, in radians

  void check() const;

  template <class T, std::size_t N>
  [[nodiscard]] T energy(const SmallMatrix<T, N>& e) const {
    using std::expm1;
    const T matrix = isochoric_invariant(e);
    T sum = shear / 2 * matrix;
    for (const double angle : angles) {
      if (const T pull = dispersion * matrix + (1 - 3 * dispersion) * fibre_invariant(e, angle); pull > 0.0) {
        sum += k1 / (2 * k2) * expm1(k2 * (pull * pull));
      }
    }
    return sum;
  }

  [[nodiscard]] double shear_modulus() const { return shear; }
};

/// Any of the library's materials, chosen at run time.
struct Tissue {
  std::variant<SaintVenantKirchhoff, NeoHookean, MooneyRivlin, LeeSacks, HolzapfelGasserOgden> law;

  void check() const;

  template <class T>
  [[nodiscard]] T energy(const Strain<T>& strain) const {
    return std::visit([&](const auto& chosen) -> T { return chosen.energy(strain); }, law);
  }

  [[nodiscard]] double shear_modulus() const;
};

namespace detail {

/// One of the materials that a Tissue can be, and nothing that is derived from one.
template <class M>
concept TissueLaw = std::constructible_from<decltype(Tissue::law), std::in_place_type_t<M>>;

}  // namespace detail

#ifdef COAPT_COMPILED
extern template detail::AnyMaterial detail::any_material(Tissue);
#endif

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/materials/tissues.ipp"
#endif
