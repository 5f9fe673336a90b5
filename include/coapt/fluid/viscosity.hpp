// What the fluid is made of.
#pragma once

#include <cmath>
#include <concepts>
#include <functional>

#include "coapt/core/error.hpp"

namespace coapt::fluid {

/// A density, and the dynamic viscosity as a function of the shear rate sqrt(2 e:e), which must be positive and finite
/// at rest. It is called from several threads. While an optional `newtonian()` is true, no shear rate is computed.
template <class V>
concept Viscosity = requires(const V& model, double shear_rate) {
  { model.density } -> std::convertible_to<double>;
  { model(shear_rate) } -> std::convertible_to<double>;
} && std::copy_constructible<V>;

struct Newtonian {
  double density = 0;
  double viscosity = 0;  ///< dynamic

  [[nodiscard]] double operator()(double /*shear_rate*/) const { return viscosity; }
};

/// Blood that thins with shear: infinite + (zero - infinite) (1 + (time rate)^transition)^((power - 1)/transition).
struct CarreauYasuda {
  double density = 0;
  double zero_shear = 0;
  double infinite_shear = 0;
  double time = 0;        ///< lambda
  double power = 1;       ///< n
  double transition = 2;  ///< a, which is 2 in Carreau's own law

  void check() const {
    require_positive("the viscosity at zero shear", zero_shear);
    require_positive("the viscosity at infinite shear", infinite_shear);
    require_non_negative("Carreau and Yasuda's time", time);
    require_positive("Carreau and Yasuda's transition", transition);
    require(power > 0 && power <= 1, "Carreau and Yasuda's power must lie above 0 and at most at 1, not {}", power);
  }

  /// Lets the assembly skip the shear rate.
  [[nodiscard]] bool newtonian() const { return time == 0; }

  [[nodiscard]] double operator()(double shear_rate) const {
    if (newtonian()) {
      return zero_shear;
    }
    return std::lerp(infinite_shear, zero_shear,
                     std::pow(1 + std::pow(time * shear_rate, transition), (power - 1) / transition));
  }
};

/// Holds any Viscosity, and refuses one whose parameters make no fluid.
class AnyViscosity {
 public:
  double density;

  template <class Model>
    requires(!std::same_as<Model, AnyViscosity> && Viscosity<Model>)
  explicit AnyViscosity(const Model& model) : density(model.density), law_(model) {
    coapt::detail::check(model);
    require_positive("the fluid's density", density);
    require_positive("the fluid's viscosity", model(0.0));
    if constexpr (requires { model.newtonian(); }) {
      newtonian_ = [model] { return model.newtonian(); };
    } else {
      newtonian_ = [] { return std::same_as<Model, Newtonian>; };
    }
  }

  [[nodiscard]] bool newtonian() const { return newtonian_(); }
  [[nodiscard]] double operator()(double shear_rate) const { return law_(shear_rate); }

 private:
  std::function<double(double)> law_;
  std::function<bool()> newtonian_;
};

}  // namespace coapt::fluid
