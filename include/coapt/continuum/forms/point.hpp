// What a form is given at a quadrature point, and what it returns. Gradients are along the undeformed coordinates.
#pragma once

#include "coapt/core/dual.hpp"
#include "coapt/core/small.hpp"
#include "coapt/core/types.hpp"
#include "coapt/time/one_step.hpp"

namespace coapt::continuum::detail {

template <class T, int Dim>
struct Sample {
  Small<T, Dim> value{};
  SmallMatrix<T, Dim> gradient{};  ///< `[i][j]` is the derivative of component i along axis j
};

/// At the start of the step.
template <int Dim>
struct Start {
  Vec<Dim> place;   ///< undeformed
  Vec<Dim> normal;  ///< undeformed, on a side
  Sample<double, Dim> displacement;
  Sample<double, Dim> velocity;
  Small<double, Dim> drift{};  ///< the mesh's velocity in the step before
  double pressure = 0;
  Small<double, Dim> laplacian{};  ///< of the velocity, if the flow is stabilised
  double eigenvalue = 0;           ///< of the cell, and zero if it is not

  [[nodiscard]] Vec<Dim> position() const { return place + Vec<Dim>(displacement.value.data()); }
};

/// What the step solves for.
template <class T, int Dim>
struct Trial {
  Sample<T, Dim> velocity;  ///< at its end
  Sample<T, Dim> travel;    ///< what it adds to the displacement
  T pressure = 0;           ///< its mean
  Small<T, Dim> pressure_gradient{};
  Small<T, Dim> laplacian{};
};

/// The residual is the integral of force . v + stress : grad v + mass q, for the test functions v and q.
template <class T, int Dim>
struct Flux {
  Small<T, Dim> force{};
  SmallMatrix<T, Dim> stress{};
  T mass = 0;
  double dissipation = 0;  ///< a power
};

struct Stage {
  stepping::OneStep rule;
  double start = 0;
  double make_up = 0;  ///< a rate of damping in the fluid, of either sign, that closes its balance of energy

  [[nodiscard]] double time(double at) const { return start + at * rule.size; }
  /// Turns a change into the rate that inertia feels.
  [[nodiscard]] double rate() const { return rule.inertia ? 1 / rule.size : 0; }
};

/// a + s (b - a)
template <class T, std::size_t N>
Small<T, N> between(const Small<double, N>& a, Small<T, N> b, double s) {
  for (std::size_t i = 0; i < N; ++i) {
    b[i] = s * b[i] + (1 - s) * a[i];
  }
  return b;
}

template <class T, std::size_t N>
SmallMatrix<T, N> between(const SmallMatrix<double, N>& a, SmallMatrix<T, N> b, double s) {
  for (std::size_t i = 0; i < N; ++i) {
    b[i] = between(a[i], b[i], s);
  }
  return b;
}

/// a b, or a transpose(b)
template <bool Transposed = false, class A, class B, std::size_t N>
auto product(const SmallMatrix<A, N>& a, const SmallMatrix<B, N>& b) {
  SmallMatrix<decltype(A() * B()), N> result{};
  for (std::size_t i = 0; i < N; ++i) {
    for (std::size_t j = 0; j < N; ++j) {
      for (std::size_t k = 0; k < N; ++k) {
        result[i][j] += a[i][k] * (Transposed ? b[j][k] : b[k][j]);
      }
    }
  }
  return result;
}

/// The gradient of the displacement at a fraction of the step, plus `identity` on its diagonal.
template <class T, int Dim>
SmallMatrix<T, Dim> gradient_at(const Start<Dim>& start, const Trial<T, Dim>& trial, double at, double identity = 0) {
  SmallMatrix<T, Dim> result;
  for (int i = 0; i < Dim; ++i) {
    for (int j = 0; j < Dim; ++j) {
      result[i][j] = at * trial.travel.gradient[i][j] + (start.displacement.gradient[i][j] + (i == j ? identity : 0));
    }
  }
  return result;
}

/// How the mesh is deformed at a fraction of the step.
template <class T, int Dim>
struct Deformation {
  SmallMatrix<T, Dim> cofactor;  ///< turns an undeformed area into the deformed one
  T volume;

  Deformation(const Start<Dim>& start, const Trial<T, Dim>& trial, double at) {
    const auto f = gradient_at(start, trial, at, 1);
    cofactor = cofactors(f);
    volume = dot(f[0], cofactor[0]);
  }

  /// The deformed normal, as long as the ratio of the areas.
  [[nodiscard]] Small<T, Dim> area(const Vec<Dim>& normal) const {
    Small<T, Dim> result{};
    for (int k = 0; k < Dim * Dim; ++k) {
      result[k / Dim] += cofactor[k / Dim][k % Dim] * normal[k % Dim];
    }
    return result;
  }
};

}  // namespace coapt::continuum::detail
