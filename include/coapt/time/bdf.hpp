// Backward differentiation formulas.
#pragma once

#include "coapt/time/step.hpp"

namespace coapt::stepping {

/// Backward Euler: first order, and damps every oscillation.
class Bdf1 {
 public:
  explicit Bdf1(double size);

  [[nodiscard]] Step step(int /*taken*/, double now) const {
    return {.time = now + size_, .size = size_, .rate = 1 / size_};
  }

 private:
  double size_;
};

/// Second order. The first step is backward Euler.
class Bdf2 {
 public:
  explicit Bdf2(double size) : first_(size) {}

  [[nodiscard]] Step step(int taken, double now) const;

 private:
  Bdf1 first_;
};

/// Either of those, chosen as the program runs. The one is the first step of the other, over and over.
class Bdf {
 public:
  Bdf(double size, int order);

  [[nodiscard]] Step step(int taken, double now) const { return formula_.step(order_ == 2 ? taken : 0, now); }

 private:
  Bdf2 formula_;
  int order_;
};

}  // namespace coapt::stepping

#ifndef COAPT_COMPILED
#include "coapt/time/bdf.ipp"
#endif
