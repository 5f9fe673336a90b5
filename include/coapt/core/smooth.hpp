// A function of a few variables with its gradient, and the divided difference that stands in for that over a step.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <limits>

#include "coapt/core/dual.hpp"
#include "coapt/core/small.hpp"

namespace coapt::detail {

/// Keeps a function that is templated on its scalar, so that what uses it need not be compiled for each.
template <int N>
class Smooth {
 public:
  template <class T>
  struct Value {
    T value;
    Small<T, N> gradient;
  };

  /// Round-off in the function is judged from its values, and from a second derivative of `modulus` whose terms cancel.
  /// Changes that are slight beside the variables, or beside `unit`, count as none.
  template <std::invocable<Small<Dual<N, 1>, N>> Function>
  explicit Smooth(const Function& function, double modulus = 0, double unit = 0)
      : first_(function), second_(function), modulus_(modulus), unit_(unit) {}

  [[nodiscard]] Value<double> operator()(const Small<double, N>& x) const {
    const Dual<N, 1> f = first_(variables<Dual<N, 1>>(x));
    Value<double> result{f.value, {}};
    std::copy_n(f.gradient.data(), N, result.gradient.begin());
    return result;
  }

  template <int M>
  [[nodiscard]] Value<Dual<M, 1>> operator()(const Small<Dual<M, 1>, N>& x) const {
    const Dual<N> f = second_(variables<Dual<N>>(x));
    Value<Dual<M, 1>> result{f.value, {}};
    for (int i = 0; i < N; ++i) {
      result.gradient[i].value = f.gradient[i];
      for (int j = 0; j < N; ++j) {
        result.gradient[i].gradient += f.hessian(i, j) * x[j].gradient;
      }
      result.value.gradient += f.gradient[i] * x[i].gradient;
    }
    return result;
  }

  /// The value at `to`, and Gonzalez's gradient: that at the middle, amended along the step so that its product with
  /// the step is the change of the function.
  template <class T>
  [[nodiscard]] Value<T> across(const Small<double, N>& from, const Small<T, N>& to) const {
    Small<T, N> step = to;
    Small<T, N> middle = to;
    for (int i = 0; i < N; ++i) {
      step[i] = to[i] - from[i];
      middle[i] = 0.5 * (to[i] + from[i]);
    }
    const Value<T> end = (*this)(to);
    Value<T> result{end.value, (*this)(middle).gradient};
    const T square = dot(step, step);
    const double size = std::sqrt(dot(from, from)) + std::sqrt(value_of(square));
    if (!(std::sqrt(value_of(square)) > 1e-10 * std::max(size, unit_))) {
      return result;
    }
    // Over a short step the exact defect is lost in round-off. Simpson's rule then gives the same without the noise.
    const Value<double> start = (*this)(from);
    const T exact = end.value - start.value - dot(result.gradient, step);
    T simpson = 0;
    double slope = modulus_;
    for (int i = 0; i < N; ++i) {
      simpson += (end.gradient[i] + start.gradient[i] - 2.0 * result.gradient[i]) * step[i] / 6.0;
      slope += std::abs(start.gradient[i]) + std::abs(value_of(end.gradient[i]));
    }
    const double noise = 8 * std::numeric_limits<double>::epsilon() * (std::abs(start.value) + slope * size);
    const bool alike = std::abs(value_of(exact) - value_of(simpson)) <= noise;
    add_scaled(result.gradient, (alike ? simpson : exact) / square, step);
    return result;
  }

 private:
  template <class Number, class T>
  static Small<Number, N> variables(const Small<T, N>& x) {
    Small<Number, N> result;
    for (int i = 0; i < N; ++i) {
      result[i] = Number::variable(i, value_of(x[i]));
    }
    return result;
  }

  std::function<Dual<N, 1>(const Small<Dual<N, 1>, N>&)> first_;
  std::function<Dual<N>(const Small<Dual<N>, N>&)> second_;
  double modulus_;
  double unit_;
};

}  // namespace coapt::detail
