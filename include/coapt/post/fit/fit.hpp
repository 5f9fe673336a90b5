// The constants of a law that best reproduce measurements, by least squares.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "coapt/core/types.hpp"

namespace coapt::post {

struct Constant {
  enum class Kind : std::uint8_t {
    modulus,  ///< It is positive, and the prediction is in proportion to all such.
    rate,     ///< It is positive, and has no unit.
    bounded   ///< It lies between `low` and `high`.
  };

  std::string name;
  Kind kind = Kind::modulus;
  double low = 0;
  double high = 1;
  std::optional<double> fixed{};  ///< if it is not to be fitted
};

struct Fit {
  Vector values;
  Vector errors;  ///< the standard ones. They are zero for what was fixed, and infinite for what the data leave open
  Vector predicted;
  double residual = 0;   ///< its root mean square
  double r_squared = 0;  ///< the share of the measurements' variance that the law explains
  int unknowns = 0;
};

/// By the method of Levenberg and Marquardt from many starts, which are always the same, so it needs no first guess.
/// `predict(values)` gives a number for each measurement.
Fit fit(const std::vector<Constant>& constants, const std::function<Vector(const Vector&)>& predict,
        const Vector& measured);

}  // namespace coapt::post

#ifndef COAPT_COMPILED
#include "coapt/post/fit/fit.ipp"
#endif
