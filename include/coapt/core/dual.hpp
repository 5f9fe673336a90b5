// Dual numbers that carry a gradient and a Hessian, so that an energy is all a model has to write.
#pragma once

#include <cmath>
#include <compare>
#include <concepts>

#include "coapt/core/simd.hpp"
#include "coapt/core/types.hpp"

namespace coapt {

/// A value with its first and second derivatives with respect to `N` variables. Of `Order` 1 it leaves out the second,
/// and is several times faster.
template <int N, int Order = 2>
  requires(Order == 1 || Order == 2)
struct Dual {
  using Hessian = Mat<Order == 2 ? N : 0>;

  // These have no defaults, so that the constructor that every operation uses writes each entry once.
  double value;
  // It starts on a boundary of 16 bytes even if N is odd, without which Clang's kernels were a third slower.
  alignas(16) alignas(Vec<N>) Vec<N> gradient;
  Hessian hessian;

  Dual() : Dual(0.0) {}
  // NOLINTNEXTLINE(*-explicit-*): constants mix freely with duals
  Dual(double constant) : Dual(constant, [](int /*i*/) { return 0.0; }, [](int /*i*/, int /*j*/) { return 0.0; }) {}
  Dual(double f, const Vec<N>& df, const Hessian& ddf) : value(f), gradient(df), hessian(ddf) {}  // NOLINT(*-by-value)

  /// Variable number `index`, at `at`.
  static Dual variable(int index, double at) { return {at, Vec<N>::Unit(index), Hessian::Zero()}; }

  /// From a function for the entries of each derivative. A compiler keeps those in registers.
  template <std::invocable<int> First, std::invocable<int, int> Second>
  COAPT_INLINE Dual(double f, const First& df, const Second& ddf) : value(f) {
    for (int j = 0; j < N; ++j) {
      gradient[j] = df(j);
      for (int i = 0; i < Hessian::RowsAtCompileTime; ++i) {
        hessian(i, j) = i >= j || N > 3 ? ddf(i, j) : hessian(j, i);
      }
    }
  }

  /// f(*this), given f, f' and f'' at `value`.
  [[nodiscard]] Dual chain(double f, double df, double ddf) const {
    return {f, [&](int i) { return df * gradient[i]; },
            [&](int i, int j) { return df * hessian(i, j) + (ddf * gradient[j]) * gradient[i]; }};
  }

  friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, [&](int i) { return a.gradient[i] + b.gradient[i]; },
            [&](int i, int j) { return a.hessian(i, j) + b.hessian(i, j); }};
  }
  friend Dual operator-(const Dual& a, const Dual& b) {
    return {a.value - b.value, [&](int i) { return a.gradient[i] - b.gradient[i]; },
            [&](int i, int j) { return a.hessian(i, j) - b.hessian(i, j); }};
  }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, [&](int i) { return a.value * b.gradient[i] + b.value * a.gradient[i]; },
            [&](int i, int j) {
              return a.value * b.hessian(i, j) + b.value * a.hessian(i, j) + a.gradient[i] * b.gradient[j] +
                     a.gradient[j] * b.gradient[i];
            }};
  }
  friend Dual operator+(const Dual& a, double b) {
    return {a.value + b, [&](int i) { return a.gradient[i]; }, [&](int i, int j) { return a.hessian(i, j); }};
  }
  friend Dual operator+(double a, const Dual& b) { return b + a; }
  friend Dual operator-(const Dual& a, double b) { return a + -b; }
  friend Dual operator*(double a, const Dual& b) {
    return {a * b.value, [&](int i) { return a * b.gradient[i]; }, [&](int i, int j) { return a * b.hessian(i, j); }};
  }
  friend Dual operator*(const Dual& a, double b) { return b * a; }
  friend Dual operator-(const Dual& a) { return -1.0 * a; }
  friend Dual operator/(const Dual& a, double b) { return (1 / b) * a; }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const double inverse = 1 / b.value;
    if constexpr (Order == 1) {
      const double slope = -a.value * inverse * inverse;
      return {a.value * inverse, [&](int i) { return inverse * a.gradient[i] + slope * b.gradient[i]; },
              [](int /*i*/, int /*j*/) { return 0.0; }};
    } else {
      return a * b.chain(inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
    }
  }
  COAPT_INLINE Dual& operator+=(const Dual& other) {
    value += other.value;
    for (int i = 0; i < N; ++i) {
      gradient[i] += other.gradient[i];
    }
    hessian += other.hessian;
    return *this;
  }
  COAPT_INLINE Dual& operator-=(const Dual& other) {
    value -= other.value;
    for (int i = 0; i < N; ++i) {
      gradient[i] -= other.gradient[i];
    }
    hessian -= other.hessian;
    return *this;
  }
  COAPT_INLINE Dual& operator*=(const Dual& other) {
    if constexpr (Order == 1) {
      const double a = value;
      const double b = other.value;
      for (int i = 0; i < N; ++i) {
        gradient[i] = a * other.gradient[i] + b * gradient[i];
      }
      value = a * b;
    } else {
      *this = *this * other;
    }
    return *this;
  }
  Dual& operator/=(const Dual& other) { return *this = *this / other; }
  friend bool operator==(const Dual& a, const Dual& b) { return a.value == b.value; }
  friend auto operator<=>(const Dual& a, const Dual& b) { return a.value <=> b.value; }

  friend Dual sin(const Dual& x) { return x.chain(std::sin(x.value), std::cos(x.value), -std::sin(x.value)); }
  friend Dual cos(const Dual& x) { return x.chain(std::cos(x.value), -std::sin(x.value), -std::cos(x.value)); }
  friend Dual log(const Dual& x) { return x.chain(std::log(x.value), 1 / x.value, -1 / (x.value * x.value)); }
  friend Dual log1p(const Dual& x) {
    const double slope = 1 / (1 + x.value);
    return x.chain(std::log1p(x.value), slope, -slope * slope);
  }
  friend Dual exp(const Dual& x) {
    const double f = std::exp(x.value);
    return x.chain(f, f, f);
  }
  friend Dual expm1(const Dual& x) {
    const double f = std::expm1(x.value);
    return x.chain(f, f + 1, f + 1);
  }
  friend Dual atan(const Dual& x) {
    const double slope = 1 / (1 + x.value * x.value);
    return x.chain(std::atan(x.value), slope, -2 * x.value * slope * slope);
  }
  friend Dual tanh(const Dual& x) {
    const double f = std::tanh(x.value);
    return x.chain(f, 1 - f * f, -2 * f * (1 - f * f));
  }
  friend Dual pow(const Dual& x, double n) {
    // A derivative that vanishes does so at zero too, where its power is infinite.
    const auto term = [&](double factor, double power) { return factor == 0 ? 0 : factor * std::pow(x.value, power); };
    return x.chain(term(1, n), term(n, n - 1), Order == 2 ? term(n * (n - 1), n - 2) : 0);
  }
  friend Dual sqrt(const Dual& x) {
    const double f = std::sqrt(x.value);
    return x.chain(f, 0.5 / f, -0.25 / (f * x.value));
  }
};

inline double value_of(double x) { return x; }

template <int N, int Order>
double value_of(const Dual<N, Order>& x) {
  return x.value;
}

}  // namespace coapt
