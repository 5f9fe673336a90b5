// A material of a user's own, whose compile time is measured.
#pragma once

#include "coapt/solid.hpp"

struct Gel {
  double shear = 2e7;

  template <class T>
  [[nodiscard]] T energy(const coapt::solid::Strain<T>& e) const {
    return shear / 2 * coapt::solid::isochoric_invariant(e);
  }

  [[nodiscard]] double shear_modulus() const { return shear; }
};
