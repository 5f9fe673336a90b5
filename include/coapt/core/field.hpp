// Data that a user may give as a constant or as a function of place, of time, or of both.
#pragma once

#include <concepts>
#include <functional>
#include <utility>

#include "coapt/core/types.hpp"

namespace coapt {

template <class Value, int Dim>
using Field = std::function<Value(const Vec<Dim>&, double)>;

/// A constant, or a function of `(x, t)`, of `(t)` or of `(x)`.
template <class Given, class Value, int Dim>
concept FieldOf =
    std::convertible_to<Given, Value> || std::is_invocable_r_v<Value, const Given&, const Vec<Dim>&, double> ||
    std::is_invocable_r_v<Value, const Given&, const Vec<Dim>&> || std::is_invocable_r_v<Value, const Given&, double>;

template <class Value, int Dim, FieldOf<Value, Dim> Given>
Field<Value, Dim> as_field(Given given) {  // NOLINT(*-unnecessary-value-param): a function is moved in
  if constexpr (std::convertible_to<Given, Value>) {
    // Evaluated now, because an Eigen expression only refers to its operands.
    return [value = static_cast<Value>(std::move(given))](const Vec<Dim>& /*x*/, double /*time*/) { return value; };
  } else {
    return [given = std::move(given)]([[maybe_unused]] const Vec<Dim>& x, [[maybe_unused]] double time) -> Value {
      if constexpr (std::invocable<const Given&, const Vec<Dim>&, double>) {
        return given(x, time);
      } else if constexpr (std::invocable<const Given&, const Vec<Dim>&>) {
        return given(x);
      } else {
        return given(time);
      }
    };
  }
}

}  // namespace coapt
