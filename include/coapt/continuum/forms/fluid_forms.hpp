// The equations of a fluid on a moving mesh over one step (Le Tallec, Gerbeau, Hauret and Vidrascu, sections 3.3 and
// 3.4; Calandrini and Aulisa, sections 3 and 4.1).
#pragma once

#include <cmath>
#include <functional>

#include "coapt/continuum/forms/point.hpp"
#include "coapt/core/field.hpp"
#include "coapt/fluid/viscosity.hpp"

namespace coapt::continuum::detail {

/// Any fluid::Viscosity.
class Liquid {
 public:
  template <fluid::Viscosity V>
  explicit Liquid(const V& model) : density_(model.density), at_rest_(model(0.0)) {
    coapt::detail::check(model);
    require_positive("the fluid's density", density_);
    require_positive("the fluid's viscosity", at_rest_);
    if constexpr (!std::same_as<V, fluid::Newtonian>) {
      law_ = model;
    }
  }

  [[nodiscard]] double density() const { return density_; }
  /// The viscosity at a shear rate.
  [[nodiscard]] double operator()(double shear) const { return law_ ? law_(shear) : at_rest_; }

  /// `strain` is grad u + transpose(grad u). A law is a function of doubles, so its slope is a central difference.
  template <class T, std::size_t N>
  [[nodiscard]] T viscosity(const SmallMatrix<T, N>& strain) const {
    T square = 0;
    for (std::size_t i = 0; i < N && law_; ++i) {
      square += dot(strain[i], strain[i]) / 2.0;
    }
    if (square == 0.0) {
      return at_rest_;
    }
    const double rate = std::sqrt(value_of(square));
    const double slope = (law_(rate * (1 + 1e-5)) - law_(rate * (1 - 1e-5))) / (4e-5 * rate * rate);
    return law_(rate) + slope * (square - value_of(square));
  }

 private:
  double density_;
  double at_rest_;
  std::function<double(double)> law_;
};

/// The flow at a fraction of the step.
template <class T, int Dim>
struct Motion : Deformation<T, Dim> {
  Small<T, Dim> velocity;
  Small<T, Dim> relative;        ///< to the mesh
  SmallMatrix<T, Dim> gradient;  ///< in space
  SmallMatrix<T, Dim> strain;    ///< that plus its transpose
  T inverse;                     ///< of the volume

  /// A conserving step takes its mesh at the middle, but the velocity that its displacement grows by.
  Motion(const Start<Dim>& start, const Trial<T, Dim>& trial, const Stage& stage, double at)
      : Deformation<T, Dim>(start, trial, at), inverse(1.0 / this->volume) {
    const stepping::OneStep& rule = stage.rule;
    const double share = share_of_end(rule, at);
    velocity = between(start.velocity.value, trial.velocity.value, share);
    gradient = product<true>(between(start.velocity.gradient, trial.velocity.gradient, share), this->cofactor);
    const double fresh = rule.staggered ? at : 1;
    for (int i = 0; i < Dim; ++i) {
      relative[i] = velocity[i] - (fresh * stage.rate()) * trial.travel.value[i] - (1 - fresh) * start.drift[i];
      gradient[i] = scaled(inverse, gradient[i]);
    }
    for (int k = 0; k < Dim * Dim; ++k) {
      strain[k / Dim][k % Dim] = gradient[k / Dim][k % Dim] + gradient[k % Dim][k / Dim];
    }
  }

  static double share_of_end(const stepping::OneStep& rule, double at) { return rule.conserving ? rule.theta : at; }
};

/// rho (du/dt + (u - w) . grad u) - div sigma = f and div u = 0.
/// A conserving step has half of its convection integrated by parts, and weighs its velocities by the volumes at the
/// two ends. Tested with the velocity, its inertia is then the change of kinetic energy at every quadrature point.
template <int Dim>
struct NavierStokes {
  Liquid liquid;
  Field<Vec<Dim>, Dim> force{};  ///< the stabilisation's copy of what a FluidLoad adds

  template <class T>
  Flux<T, Dim> operator()(const Start<Dim>& start, const Trial<T, Dim>& trial, const Stage& stage) const {
    Flux<T, Dim> flux;
    Small<T, Dim> acceleration;
    for (int i = 0; i < Dim; ++i) {
      acceleration[i] = stage.rate() * (trial.velocity.value[i] - start.velocity.value[i]);
    }
    for (const auto instant : stage.rule.instants) {
      add_instant(start, trial, stage, instant, acceleration, flux);
    }
    if (!stage.rule.conserving) {
      const Deformation end(start, trial, 1);
      for (int i = 0; i < Dim; ++i) {
        flux.mass -= dot(trial.velocity.gradient[i], end.cofactor[i]);
      }
    }
    return flux;
  }

 private:
  template <class T>
  void add_instant(const Start<Dim>& start, const Trial<T, Dim>& trial, const Stage& stage,
                   stepping::OneStep::Instant instant, const Small<T, Dim>& acceleration, Flux<T, Dim>& flux) const {
    const Motion<T, Dim> now(start, trial, stage, instant.at);
    const double rho = liquid.density();
    const T mu = liquid.viscosity(now.strain);
    Small<T, Dim> convection;
    Small<T, Dim> carried{};  // what is tested by (u - w) . grad v
    for (int i = 0; i < Dim; ++i) {
      convection[i] = dot(now.gradient[i], now.relative);
    }
    if (start.eigenvalue > 0) {
      carried = upwind(start, trial, stage, instant.at, now, mu, acceleration, convection);
    }
    for (int i = 0; i < Dim; ++i) {
      flux.dissipation += instant.weight * value_of(now.volume) *
                          (value_of(mu) * value_of(dot(now.strain[i], now.gradient[i])) +
                           value_of(carried[i]) * value_of(convection[i]));
    }
    if (stage.rule.conserving) {
      const double before = Deformation(start, Trial<double, Dim>{}, 0).volume;
      const T after = Deformation(start, trial, 1).volume;
      const T mean = rho / 2 * (after + before);
      add_scaled(flux.force, mean, acceleration);
      add_scaled(flux.force, rho / 2 * stage.rate() * (after - before) + stage.make_up * mean, now.velocity);
      add_scaled(flux.force, rho / 2 * now.volume, convection);
      for (int i = 0; i < Dim; ++i) {
        carried[i] -= rho / 2 * now.velocity[i];
        flux.mass -= now.volume * now.gradient[i][i];
      }
    } else {
      for (int i = 0; i < Dim; ++i) {
        flux.force[i] += (instant.weight * rho) * now.volume * (acceleration[i] + convection[i]);
      }
    }
    SmallMatrix<T, Dim> stress;
    for (int i = 0; i < Dim; ++i) {
      stress[i] = scaled(mu, now.strain[i]);
      stress[i][i] -= trial.pressure;
      add_scaled(stress[i], carried[i], now.relative);
    }
    stress = product(stress, now.cofactor);
    for (int k = 0; k < Dim * Dim; ++k) {
      flux.stress[k / Dim][k % Dim] += instant.weight * stress[k / Dim][k % Dim];
    }
  }

  /// SUPG: the residual times tau = min(1 / (sqrt(lambda) |u - w|), 1 / (4 lambda nu)), after Franca and Madureira.
  template <class T>
  [[nodiscard]] Small<T, Dim> upwind(const Start<Dim>& start, const Trial<T, Dim>& trial, const Stage& stage, double at,
                                     const Motion<T, Dim>& now, const T& mu, const Small<T, Dim>& acceleration,
                                     const Small<T, Dim>& convection) const {
    using std::sqrt;
    const double rho = liquid.density();
    const T square = start.eigenvalue * dot(now.relative, now.relative);
    const T viscous = 4 * start.eigenvalue / rho * mu;
    const T tau = 1.0 / (value_of(square) > value_of(viscous) * value_of(viscous) ? sqrt(square) : viscous);
    const auto laplacian = between(start.laplacian, trial.laplacian, Motion<T, Dim>::share_of_end(stage.rule, at));
    const Vec<Dim> load = force ? force(start.position(), stage.time(at)) : Vec<Dim>::Zero();
    Small<T, Dim> result;
    for (int i = 0; i < Dim; ++i) {
      result[i] = tau * (rho * (acceleration[i] + convection[i]) - mu * laplacian[i] +
                         now.inverse * dot(now.cofactor[i], trial.pressure_gradient) - load[i]);
    }
    return result;
  }
};

/// A force per deformed volume, or on a side per deformed area.
template <int Dim>
struct FluidLoad {
  Field<Vec<Dim>, Dim> value;

  template <class T>
  Flux<T, Dim> operator()(const Start<Dim>& start, const Trial<T, Dim>& trial, const Stage& stage) const {
    using std::sqrt;
    Flux<T, Dim> flux;
    for (const auto [at, weight] : stage.rule.instants) {
      const Deformation now(start, trial, at);
      const auto area = now.area(start.normal);
      const T size = start.normal.isZero(0) ? now.volume : sqrt(dot(area, area));
      const Vec<Dim> force = value(start.position(), stage.time(at));
      for (int i = 0; i < Dim; ++i) {
        flux.force[i] -= weight * force[i] * size;
      }
    }
    return flux;
  }
};

struct PassageParts {
  bool by_parts = false;   ///< what integrating the convection by parts leaves, in a conserving step
  double backflow = 0;     ///< as in fluid::Backflow
  double crossflow = 0;    ///< the same for the tangential velocity alone, which leaves a pressure static
  bool developed = false;  ///< as in fluid::Pressure
};

/// What the velocity itself does on the boundary.
template <int Dim>
struct Passage : PassageParts {
  Liquid liquid;

  template <class T>
  Flux<T, Dim> operator()(const Start<Dim>& start, const Trial<T, Dim>& trial, const Stage& stage) const {
    Flux<T, Dim> flux;
    for (const auto [at, weight] : stage.rule.instants) {
      const Motion<T, Dim> now(start, trial, stage, at);
      const auto area = now.area(start.normal);
      const T outflow = dot(now.relative, area);
      const double share = (by_parts && stage.rule.conserving ? 1 : 0) - (outflow < 0.0 ? backflow + crossflow : 0);
      add_scaled(flux.force, weight * share * liquid.density() / 2 * outflow, now.velocity);
      if (crossflow != 0 && outflow < 0.0) {
        add_scaled(flux.force,
                   weight * crossflow * liquid.density() / 2 * outflow * dot(now.velocity, area) / dot(area, area),
                   area);
      }
      for (int i = 0; i < Dim && developed; ++i) {
        add_scaled(flux.force, -weight * liquid.viscosity(now.strain) * area[i], now.gradient[i]);
      }
    }
    return flux;
  }
};

}  // namespace coapt::continuum::detail
