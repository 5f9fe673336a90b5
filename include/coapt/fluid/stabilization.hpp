// The terms that make equal-order elements stable. They add up with `+`.
#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>

#include "coapt/core/error.hpp"
#include "coapt/core/simd.hpp"

namespace coapt::fluid {

/// The flow at a quadrature point.
template <Real T>
struct Scales {
  double density;
  double frequency;  ///< 1 / time step; zero in a steady state
  T viscosity;
  T size;           ///< h, of the cell
  T speed_squared;  ///< of the convecting velocity z

  /// delta = 1 / (rho sqrt(4/tau^2 + viscous^2 mu^2/(rho^2 h^4) + 4 |z|^2/h^2))
  [[nodiscard]] COAPT_INLINE T delta(double viscous = 4) const {
    using std::sqrt;
    const T area = size * size;
    const T inertia = (2 * density * frequency) * area;
    return area / sqrt(inertia * inertia + (viscous * viscous) * viscosity * viscosity +
                       (4 * density * density) * speed_squared * area);
  }
};

/// The weights of the stabilising terms at that point, with w = rho z.grad v + grad q.
template <Real T>
struct Weights {
  T residual = T(0);  ///< of (rho z.grad u + grad p - f, w)
  T inertia = T(0);   ///< of (rho du/dt, w)
  T grad_div = T(0);  ///< of (div u, div v)
};

/// Adds to the weights, and is called from several threads. One whose `add` also takes packs, and which says
/// `static constexpr bool vectorized = true`, keeps the assembly vectorized. One whose `tracked()` is true has
/// subscales that keep their past, so that a flow at rest in time has the weights of a frequency of zero at any step.
template <class S>
concept Stabilization = requires(const S& term, const Scales<double>& at, Weights<double>& sum) {
  term.add(at, sum);
} && std::copy_constructible<S>;

namespace detail {

template <class S>
concept TakesPacks = S::vectorized;

template <class S>
bool tracked([[maybe_unused]] const S& terms) {
  if constexpr (requires { terms.tracked(); }) {
    return terms.tracked();
  } else {
    return false;
  }
}

}  // namespace detail

enum class Residual : std::uint8_t {
  full,    ///< with rho du/dt, as consistency in time needs, and with subscales that keep their past
  steady,  ///< with neither, as in the Thesis
};

/// Streamline-upwind and pressure-stabilising Petrov-Galerkin: factor delta (residual, w).
struct SupgPspg {
  static constexpr bool vectorized = true;

  double factor = 1;  ///< lambda_M
  Residual residual = Residual::full;
  /// On a fine mesh delta tends to h^2/(viscous mu). With 12, linear elements are exact at the nodes in one dimension.
  double viscous = 12;

  /// The form (5.3) of the Thesis.
  static SupgPspg thesis() { return {.residual = Residual::steady, .viscous = 4}; }

  void check() const {
    require_positive("the SUPG/PSPG factor", factor);
    require_positive("the SUPG/PSPG viscous constant", viscous);
  }

  /// A residual without rho du/dt is not small while the flow speeds up, and must not be summed over the steps.
  [[nodiscard]] bool tracked() const { return residual == Residual::full; }

  template <Real T>
  COAPT_INLINE void add(const Scales<T>& at, Weights<T>& sum) const {
    const T delta = factor * at.delta(viscous);
    sum.residual += delta;
    sum.inertia += (residual == Residual::full ? 1.0 : 0.0) * delta;
  }
};

/// factor h^2 / delta (div u, div v)
struct GradDiv {
  static constexpr bool vectorized = true;

  double factor = 1;  ///< lambda_C

  void check() const { require_non_negative("the grad-div factor", factor); }

  template <Real T>
  COAPT_INLINE void add(const Scales<T>& at, Weights<T>& sum) const {
    sum.grad_div += factor * at.size * at.size / at.delta();
  }
};

template <Stabilization First, Stabilization Second>
struct Sum {
  static constexpr bool vectorized = detail::TakesPacks<First> && detail::TakesPacks<Second>;

  First first;
  Second second;

  void check() const {
    coapt::detail::check(first);
    coapt::detail::check(second);
  }

  [[nodiscard]] bool tracked() const { return detail::tracked(first) || detail::tracked(second); }

  template <Real T>
  COAPT_INLINE void add(const Scales<T>& at, Weights<T>& sum) const {
    first.add(at, sum);
    second.add(at, sum);
  }
};

template <Stabilization First, Stabilization Second>
Sum<First, Second> operator+(const First& first, const Second& second) {
  return {first, second};
}

}  // namespace coapt::fluid
