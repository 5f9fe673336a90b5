// A material behind one virtual call at each point, so that a user's own compiles its energy and nothing else.
#pragma once

#include <cmath>
#include <memory>
#include <utility>

#include "coapt/core/virtual.hpp"
#include "coapt/solid/materials/material.hpp"

namespace coapt::solid::detail {

/// The energy per volume of a strain that is given as (11, 22, twice 12).
template <class T, Material M>
T density(const M& material, const Vec<3>& strain) {
  Small<T, 3> e{strain[0], strain[1], strain[2]};
  if constexpr (!std::same_as<T, double>) {
    for (int i = 0; i < 3; ++i) {
      e[i].gradient[i] = 1;
    }
  }
  const T shear = 0.5 * e[2];
  return material.energy(Strain<T>{{{e[0], shear}, {shear, e[1]}}});
}

class AnyMaterial {
 public:
  template <Material M>
  explicit AnyMaterial(M material) {
    coapt::detail::check(material);
    shear_modulus_ = material.shear_modulus();
    law_ = std::make_shared<Held<M>>(std::move(material));
  }

  /// The density; with the stress as its gradient; and with the moduli as its Hessian.
  [[nodiscard]] double value(const Vec<3>& strain) const { return law_->value(strain); }
  [[nodiscard]] Dual<3, 1> slope(const Vec<3>& strain) const { return law_->slope(strain); }
  [[nodiscard]] Dual<3> curvature(const Vec<3>& strain) const { return law_->curvature(strain); }
  [[nodiscard]] double shear_modulus() const { return shear_modulus_; }

  /// Whether it matters which way a material is laid, as far as a stretch of 5 % shows.
  [[nodiscard]] bool anisotropic() const {
    const auto stretched = [&](double angle) {
      const Vec<2> along{std::cos(angle), std::sin(angle)};
      return value(0.05 * Vec<3>{along[0] * along[0], along[1] * along[1], 2 * along[0] * along[1]});
    };
    return std::abs(stretched(0.7) - stretched(0)) + std::abs(stretched(1.6) - stretched(0)) >
           1e-10 * std::abs(stretched(0));
  }

 private:
  struct Law : coapt::detail::Virtual {
    [[nodiscard]] virtual double value(const Vec<3>& strain) const = 0;
    [[nodiscard]] virtual Dual<3, 1> slope(const Vec<3>& strain) const = 0;
    [[nodiscard]] virtual Dual<3> curvature(const Vec<3>& strain) const = 0;
  };

  template <Material M>
  struct Held final : Law {
    M material;

    explicit Held(M given) : material(std::move(given)) {}
    [[nodiscard]] double value(const Vec<3>& strain) const override { return density<double>(material, strain); }
    [[nodiscard]] Dual<3, 1> slope(const Vec<3>& strain) const override {
      return density<Dual<3, 1>>(material, strain);
    }
    [[nodiscard]] Dual<3> curvature(const Vec<3>& strain) const override { return density<Dual<3>>(material, strain); }
  };

  std::shared_ptr<const Law> law_;
  double shear_modulus_ = 0;
};

template <Material M>
AnyMaterial any_material(M material) {
  return AnyMaterial(std::move(material));
}

#ifdef COAPT_COMPILED
extern template AnyMaterial any_material(SaintVenantKirchhoff);
#endif

}  // namespace coapt::solid::detail
