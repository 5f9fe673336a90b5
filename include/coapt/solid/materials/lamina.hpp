// A tissue in a shell, with what a sheet adds to its law.
#pragma once

#include <cmath>
#include <optional>

#include "coapt/solid/materials/tissues.hpp"

namespace coapt::solid {

/// With a `bulk` modulus the tissue gains the energy bulk (J - 1)^2 / 2, and thins only until it is in plane stress.
/// That would let the inside of a sharp fold be crushed to nothing, so below half its volume it stiffens without bound.
struct Lamina {
  Tissue tissue;
  double bulk = HUGE_VAL;
  std::optional<double> transverse_shear{};  ///< the modulus across the thickness; by default the tissue's at rest

  void check() const;

  template <class T>
  [[nodiscard]] T energy(const Strain<T>& e) const {
    if (bulk == HUGE_VAL) {
      return tissue.energy(e);
    }
    // The energy as a polynomial about this strain, which has all the derivatives that T does.
    const Small<T, 3> strain{e[0][0], e[1][1], e[0][1] + e[1][0]};
    const Vec<3> at{value_of(strain[0]), value_of(strain[1]), value_of(strain[2])};
    constexpr bool curved = requires { requires T::Hessian::SizeAtCompileTime > 0; };
    const Dual<3> stored = condensed(at, curved);
    T sum = stored.value;
    for (int i = 0; i < 3; ++i) {
      T slope = stored.gradient[i];
      for (int j = 0; j < 3 && curved; ++j) {
        slope += stored.hessian(i, j) / 2 * (strain[j] - at[j]);
      }
      sum += slope * (strain[i] - at[i]);
    }
    return sum;
  }

  [[nodiscard]] double shear_modulus() const { return transverse_shear.value_or(tissue.shear_modulus()); }

 private:
  /// Of the strain (11, 22, twice 12), at the thickness that makes it least. It has a Hessian only if it is `curved`.
  [[nodiscard]] Dual<3> condensed(const Vec<3>& strain, bool curved) const;
};

#ifdef COAPT_COMPILED
extern template detail::AnyMaterial detail::any_material(Lamina);
#endif

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/materials/lamina.ipp"
#endif
