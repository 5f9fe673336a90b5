// The equations of a thick solid over one step (Le Tallec, Gerbeau, Hauret and Vidrascu, sections 2.1, 3.1 and 3.2).
#pragma once

#include "coapt/continuum/forms/point.hpp"
#include "coapt/core/field.hpp"
#include "coapt/solid/volume/body.hpp"

namespace coapt::continuum::detail {

/// rho (v1 - v0) / dt - div F S = 0, with S = dW/dE - p dc/dE; and c + compliance p = 0 at the end of the step.
template <int Dim>
struct Elasticity {
  using Body = solid::Body<Dim>;
  Body body;

  template <class T>
  Flux<T, Dim> operator()(Start<Dim> start, const Trial<T, Dim>& trial, const Stage& stage) const {
    Flux<T, Dim> flux;
    if (body.axes()) {
      const auto axes = axes_at(start.place);
      Trial<T, Dim> turned = trial;
      start.displacement.gradient = turn<true>(axes, start.displacement.gradient);
      turned.travel.gradient = turn<true>(axes, trial.travel.gradient);
      flux = respond(start, turned, stage);
      flux.stress = turn<false>(axes, flux.stress);
    } else {
      flux = respond(start, trial, stage);
    }
    for (int i = 0; i < Dim; ++i) {
      flux.force[i] = body.density() * stage.rate() * (trial.velocity.value[i] - start.velocity.value[i]);
    }
    return flux;
  }

  [[nodiscard]] double stored(const Start<Dim>& start) const {
    const auto& gradient = start.displacement.gradient;
    return body.distortion()(Body::strain(body.axes() ? turn<true>(axes_at(start.place), gradient) : gradient)).value +
           body.compliance() * start.pressure * start.pressure / 2;
  }

 private:
  [[nodiscard]] SmallMatrix<double, Dim> axes_at(const Vec<Dim>& place) const {
    const Mat<Dim> axes = body.axes()(place);
    if (!((axes.transpose() * axes - Mat<Dim>::Identity()).norm() < 1e-9)) {
      throw InputError(fmt::format("the axes of the fibres at {} are not orthonormal", to_text(place)));
    }
    SmallMatrix<double, Dim> result{};
    for (int k = 0; k < Dim * Dim; ++k) {
      result[k % Dim][k / Dim] = axes(k);
    }
    return result;
  }

  /// Into the axes of the fibres, or back.
  template <bool Into, class T>
  static SmallMatrix<T, Dim> turn(SmallMatrix<double, Dim> axes, const SmallMatrix<T, Dim>& tensor) {
    for (int i = 0; i < Dim && Into; ++i) {
      for (int j = 0; j < i; ++j) {
        std::swap(axes[i][j], axes[j][i]);
      }
    }
    return product(axes, product<true>(tensor, axes));
  }

  template <class T>
  [[nodiscard]] Flux<T, Dim> respond(const Start<Dim>& start, const Trial<T, Dim>& trial, const Stage& stage) const {
    const stepping::OneStep& rule = stage.rule;
    const auto end = Body::strain(gradient_at(start, trial, 1));
    Flux<T, Dim> flux;
    const auto add = [&](double at, double weight, Small<T, Body::strains> stress, const auto& measure) {
      add_scaled(stress, -trial.pressure, measure.gradient);
      const auto piola = product(gradient_at(start, trial, at, 1), Body::unlist(stress));
      for (int k = 0; k < Dim * Dim; ++k) {
        flux.stress[k / Dim][k % Dim] += weight * piola[k / Dim][k % Dim];
      }
    };
    if (rule.conserving) {
      const auto first = Body::strain(start.displacement.gradient);
      const auto measure = body.measure().across(first, end);
      auto stress = body.distortion().across(first, end).gradient;
      for (int k = 0; k < Body::strains; ++k) {
        stress[k] += (2 * rule.theta - 1) * body.shear_modulus() * (end[k] - first[k]);
      }
      add(0.5, 1, stress, measure);
      flux.mass = measure.value;
    } else {
      for (const auto [at, weight] : rule.instants) {
        const auto strain = Body::strain(gradient_at(start, trial, at));
        add(at, weight, body.distortion()(strain).gradient, body.measure()(strain));
      }
      flux.mass = body.measure()(end).value;
    }
    const T pressure = (trial.pressure - (1 - rule.lead()) * start.pressure) / rule.lead();
    flux.mass = (flux.mass + body.compliance() * pressure) / -rule.size;
    return flux;
  }
};

/// The traction of an obstacle. Its size and its direction are each a divided difference if the step conserves.
template <int Dim>
struct Repulsion {
  coapt::detail::Smooth<Dim> gap;
  coapt::detail::Smooth<1> energy;

  template <class T>
  Flux<T, Dim> operator()(const Start<Dim>& start, const Trial<T, Dim>& trial, const Stage& stage) const {
    const Small<double, Dim> from = position(start);
    Small<T, Dim> to = trial.travel.value;
    for (int i = 0; i < Dim; ++i) {
      to[i] = to[i] + from[i];
    }
    Flux<T, Dim> flux;
    if (stage.rule.conserving) {
      const auto way = gap.across(from, to);
      add_scaled(flux.force, energy.across({gap(from).value}, Small<T, 1>{way.value}).gradient[0], way.gradient);
      return flux;
    }
    for (const auto [at, weight] : stage.rule.instants) {
      // Forces within the step would let its end pass through the obstacle, where nothing else needs them.
      const auto way = gap(between(from, to, stage.rule.theta == 1 ? 1 : at));
      add_scaled(flux.force, weight * energy(Small<T, 1>{way.value}).gradient[0], way.gradient);
    }
    return flux;
  }

  [[nodiscard]] double stored(const Start<Dim>& start) const {
    return energy(Small<double, 1>{gap(position(start)).value}).value;
  }

 private:
  static Small<double, Dim> position(const Start<Dim>& start) {
    Small<double, Dim> x{};
    Eigen::Map<Vec<Dim>>(x.data()) = start.position();
    return x;
  }
};

/// A force per undeformed area or volume.
template <int Dim>
struct DeadLoad {
  Field<Vec<Dim>, Dim> value;

  template <class T>
  Flux<T, Dim> operator()(const Start<Dim>& start, const Trial<T, Dim>& /*trial*/, const Stage& stage) const {
    Flux<T, Dim> flux;
    for (const auto [at, weight] : stage.rule.instants) {
      const Vec<Dim> force = value(start.place, stage.time(at));
      for (int i = 0; i < Dim; ++i) {
        flux.force[i] -= weight * force[i];
      }
    }
    return flux;
  }
};

/// A pressure that follows a surface, whether of a solid or of a fluid.
template <int Dim>
struct FollowerPressure {
  Field<double, Dim> value;
  bool eulerian = false;  ///< whether it is a function of the place at the start of the step, or of the undeformed one

  template <class T>
  Flux<T, Dim> operator()(const Start<Dim>& start, const Trial<T, Dim>& trial, const Stage& stage) const {
    Flux<T, Dim> flux;
    for (const auto [at, weight] : stage.rule.instants) {
      const T pressure = weight * value(eulerian ? start.position() : start.place, stage.time(at));
      add_scaled(flux.force, pressure, Deformation(start, trial, at).area(start.normal));
    }
    return flux;
  }
};

}  // namespace coapt::continuum::detail
