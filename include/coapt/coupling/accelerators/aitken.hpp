// Aitken's relaxation.
#pragma once

#include "coapt/core/archive.hpp"
#include "coapt/coupling/accelerators/accelerator.hpp"

namespace coapt::coupling {

/// Goes a share of the way to the response, which it takes from the last two residuals: (5) of Astorino et al. (2009).
class Aitken {
 public:
  /// `first` is the share before anything is known; too large a one throws a light structure far. Each later iteration
  /// starts with what would have been best for the one before, if that is less.
  explicit Aitken(double first = 0.05);

  void start();
  [[nodiscard]] Vector next(const Vector& guess, const Vector& response, const Derivative& derivative = {});

  void archive(Archive& archive) { archive("first", first_); }

 private:
  double most_;
  double first_ = most_;
  double share_ = most_;
  int turns_ = 0;
  Vector residual_;
};

}  // namespace coapt::coupling

#ifndef COAPT_COMPILED
#include "coapt/coupling/accelerators/aitken.ipp"
#endif
