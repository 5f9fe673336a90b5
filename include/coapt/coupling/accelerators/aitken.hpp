// Aitken's relaxation.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/core/archive.hpp"
#include "coapt/coupling/accelerator.hpp"

namespace coapt::coupling {

/// Goes a share of the way to the response, which it takes from the last two residuals: (5) of Astorino et al. (2009).
class Aitken {
 public:
  /// `first` is the share before anything is known; too large a one throws a light structure far. Each later iteration
  /// starts with what would have been best for the one before, if that is less.
  explicit Aitken(double first = 0.05) : most_(first) {
    require(first > 0 && first <= 1, "Aitken's first share must lie above 0 and at most at 1, not {}", first);
  }

  void start() {
    residual_.resize(0);
    share_ = first_;
    turns_ = 0;
  }

  [[nodiscard]] Vector next(const Vector& guess, const Vector& response, const Derivative& /*derivative*/ = {}) {
    const Vector before = std::exchange(residual_, response - guess);
    if (before.size() > 0 && before != residual_) {
      share_ *= -before.dot(residual_ - before) / (residual_ - before).squaredNorm();
    }
    if (++turns_ == 2 && share_ > 0) {
      first_ = std::min(share_, most_);
    }
    return guess + share_ * residual_;
  }

  void archive(Archive& archive) { archive("first", first_); }

 private:
  double most_;
  double first_ = most_;
  double share_ = most_;
  int turns_ = 0;
  Vector residual_;
};

}  // namespace coapt::coupling
