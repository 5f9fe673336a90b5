// The bodies of what aitken.hpp declares.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/coupling/accelerators/aitken.hpp"

namespace coapt::coupling {

COAPT_FUNC Aitken::Aitken(double first) : most_(first) {
  require(first > 0 && first <= 1, "Aitken's first share must lie above 0 and at most at 1, not {}", first);
}

COAPT_FUNC void Aitken::start() {
  residual_.resize(0);
  share_ = first_;
  turns_ = 0;
}

COAPT_FUNC Vector Aitken::next(const Vector& guess, const Vector& response, const Derivative& /*derivative*/) {
  const Vector before = std::exchange(residual_, response - guess);
  if (before.size() > 0 && before != residual_) {
    share_ *= -before.dot(residual_ - before) / (residual_ - before).squaredNorm();
  }
  if (++turns_ == 2 && share_ > 0) {
    first_ = std::min(share_, most_);
  }
  return guess + share_ * residual_;
}

}  // namespace coapt::coupling
