// The exceptions that Coapt throws, and the checks that raise them.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "coapt/core/config.hpp"

namespace coapt {

/// Base of every Coapt exception. The message names the cause and, where there is one, the remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A mesh, tag, parameter or file that cannot be used.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A computation that did not converge or left its domain of validity.
class SolveError : public Error {
 public:
  using Error::Error;
};

namespace detail {

/// Out of line, since hundreds of checks would each carry a copy.
template <class... Args>
[[noreturn, gnu::cold, gnu::noinline]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

}  // namespace detail

/// Throws an InputError with the formatted message unless `condition` holds.
template <class... Args>
void require(bool condition, fmt::format_string<Args...> message, Args&&... args) {
  if (!condition) {
    detail::refuse<Args...>(message, std::forward<Args>(args)...);
  }
}

inline void require_positive(std::string_view name, double value) {
  require(std::isfinite(value) && value > 0, "{} must be positive and finite, not {}", name, value);
}

inline void require_non_negative(std::string_view name, double value) {
  require(std::isfinite(value) && value >= 0, "{} must be finite and not negative, not {}", name, value);
}

namespace detail {

/// Runs a model's own check of its parameters, if it has one.
template <class Model>
void check(const Model& model) {
  if constexpr (requires { model.check(); }) {
    model.check();
  } else {
    static_assert(!requires(Model& changeable) { changeable.check(); }, "check() must be const");
  }
}

}  // namespace detail

}  // namespace coapt
