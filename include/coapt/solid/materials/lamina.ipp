// The bodies of what lamina.hpp declares.
#pragma once

#include <algorithm>
#include <variant>

#include "coapt/solid/materials/lamina.hpp"

namespace coapt::solid {

namespace detail {

/// Of the strains 11, 22, twice 12 and 33.
template <class T>
T compressible_energy(const Lamina& lamina, const Small<T, 4>& strain) {
  const T shear = 0.5 * strain[2];
  const SmallMatrix<T, 3> e{{{strain[0], shear, 0.0}, {shear, strain[1], 0.0}, {0.0, 0.0, strain[3]}}};
  const T growth = invariants(e).growth;
  const T swelling = growth / (1.0 + sqrt(1.0 + growth));
  const auto distortion = [&]<class Law>(const Law& law) -> T {
    if constexpr (std::same_as<Law, SaintVenantKirchhoff>) {
      return HUGE_VAL;
    } else {
      return law.energy(e);
    }
  };
  const T crush = swelling < -0.5 ? T(0.5) / (1.0 + swelling) - 1.0 : T(0.0);
  return std::visit(distortion, lamina.tissue.law) + lamina.bulk / 2 * (swelling * swelling + crush * crush * crush);
}

}  // namespace detail

COAPT_FUNC void Lamina::check() const {
  tissue.check();
  require(bulk > 0, "the bulk modulus must be positive, not {}", bulk);
  require(bulk == HUGE_VAL || !std::holds_alternative<SaintVenantKirchhoff>(tissue.law),
          "Saint Venant and Kirchhoff's law takes no bulk modulus; set its Poisson ratio");
  require_positive("the modulus of transverse shear", shear_modulus());
}

COAPT_FUNC Dual<3> Lamina::condensed(const Vec<3>& strain, bool curved) const {
  const double growth = 2 * (strain[0] + strain[1]) + 4 * strain[0] * strain[1] - strain[2] * strain[2];
  if (!(growth > -1 && strain[0] + strain[1] > -1)) {
    return HUGE_VAL;
  }
  // It lies between the thickness that keeps the volume and those that make either invariant of the shape least.
  // Newton's method starts from the first. It crawls down an exponential, so the bracket is halved where it is slow.
  const double mean = (strain[0] + strain[1]) / 2;
  double across = -growth / (2 + 2 * growth);
  Vec<2> bracket{std::min(across, (growth / 2 - mean) / (1 + 2 * mean)), std::max(across, mean)};
  for (double stride = HUGE_VAL; bracket[1] - bracket[0] > 1e-15 * (1 + std::abs(across));) {
    const Dual<1> stored =
        detail::compressible_energy<Dual<1>>(*this, {strain[0], strain[1], strain[2], Dual<1>::variable(0, across)});
    const double next = across - stored.gradient[0] / stored.hessian(0, 0);
    const bool finite = std::isfinite(stored.hessian(0, 0));
    if (finite && std::abs(next - across) < 1e-6 * (0.5 + across)) {
      across = next;
      break;
    }
    bracket[(finite ? stored.gradient[0] > 0 : across > mean) ? 1 : 0] = across;
    const bool sound = next > bracket[0] && next < bracket[1] && std::abs(next - across) < stride / 2;
    stride = std::abs((sound ? next : bracket.mean()) - across);
    across = sound ? next : bracket.mean();
  }
  if (!curved) {
    using T = Dual<3, 1>;
    const T stored = detail::compressible_energy<T>(
        *this, {T::variable(0, strain[0]), T::variable(1, strain[1]), T::variable(2, strain[2]), across});
    return {stored.value, stored.gradient, Mat<3>::Zero()};
  }
  using T = Dual<4>;
  const T stored = detail::compressible_energy<T>(
      *this, {T::variable(0, strain[0]), T::variable(1, strain[1]), T::variable(2, strain[2]), T::variable(3, across)});
  const Vec<3> mixed = stored.hessian.col(3).head<3>();
  return {stored.value, stored.gradient.head<3>(),
          stored.hessian.topLeftCorner<3, 3>() - mixed * mixed.transpose() / stored.hessian(3, 3)};
}

}  // namespace coapt::solid
