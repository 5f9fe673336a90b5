// What the fluid is made of.
#pragma once

#include <concepts>

namespace coapt::fluid {

/// A density, and the dynamic viscosity as a function of the shear rate sqrt(2 e:e).
template <class V>
concept Viscosity = std::copy_constructible<V> && requires(const V& model, double shear_rate) {
  { model.density } -> std::convertible_to<double>;
  { model(shear_rate) } -> std::convertible_to<double>;
};

struct Newtonian {
  double density = 0;
  double viscosity = 0;  ///< dynamic

  [[nodiscard]] double operator()(double /*shear_rate*/) const { return viscosity; }
};

}  // namespace coapt::fluid
