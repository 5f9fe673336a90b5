// Dual numbers that carry a gradient and a Hessian, so that an energy is all a model has to write.
#pragma once

#include <cmath>
#include <compare>

#include "coapt/core/types.hpp"

namespace coapt {

/// A value with its first and second derivatives with respect to `N` variables.
template <int N>
struct Dual {
  double value = 0;
  Vec<N> gradient = Vec<N>::Zero();
  Mat<N> hessian = Mat<N>::Zero();

  Dual() = default;
  Dual(double constant) : value(constant) {}  // NOLINT(*-explicit-*): constants mix freely with duals
  Dual(double f, const Vec<N>& df, const Mat<N>& ddf) : value(f), gradient(df), hessian(ddf) {}  // NOLINT(*-by-value)

  /// Variable number `index`, at `at`.
  static Dual variable(int index, double at) { return {at, Vec<N>::Unit(index), Mat<N>::Zero()}; }

  /// f(*this), given f, f' and f'' at `value`.
  [[nodiscard]] Dual chain(double f, double df, double ddf) const {
    return {f, df * gradient, df * hessian + (ddf * gradient) * gradient.transpose()};
  }

  friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, a.gradient + b.gradient, a.hessian + b.hessian};
  }
  friend Dual operator-(const Dual& a, const Dual& b) {
    return {a.value - b.value, a.gradient - b.gradient, a.hessian - b.hessian};
  }
  friend Dual operator*(const Dual& a, const Dual& b) {
    const Mat<N> outer = a.gradient * b.gradient.transpose();
    return {a.value * b.value, a.value * b.gradient + b.value * a.gradient,
            a.value * b.hessian + b.value * a.hessian + outer + outer.transpose()};
  }
  friend Dual operator*(double a, const Dual& b) { return {a * b.value, a * b.gradient, a * b.hessian}; }
  friend Dual operator*(const Dual& a, double b) { return b * a; }
  friend Dual operator-(const Dual& a) { return -1.0 * a; }
  friend Dual operator/(const Dual& a, double b) { return (1 / b) * a; }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const double inverse = 1 / b.value;
    return a * b.chain(inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
  }
  Dual& operator+=(const Dual& other) { return *this = *this + other; }
  Dual& operator-=(const Dual& other) { return *this = *this - other; }
  Dual& operator*=(const Dual& other) { return *this = *this * other; }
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
  friend Dual pow(const Dual& x, double n) {
    // A derivative that vanishes does so at zero too, where its power is infinite.
    const auto term = [&](double factor, double power) { return factor == 0 ? 0 : factor * std::pow(x.value, power); };
    return x.chain(term(1, n), term(n, n - 1), term(n * (n - 1), n - 2));
  }
  friend Dual sqrt(const Dual& x) { return pow(x, 0.5); }
};

inline double value_of(double x) { return x; }

template <int N>
double value_of(const Dual<N>& x) {
  return x.value;
}

}  // namespace coapt
