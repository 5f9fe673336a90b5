// The bodies of what patch.hpp declares.
#pragma once

#include "coapt/linalg/operator/patch.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC void Patch::solve(const Vector& b, Vector& x) const {
  if (unknowns_.empty()) {
    return;
  }
  Vector load = Vector::Zero(scale_.size());
  load.head(std::ssize(unknowns_)) = b(unknowns_);
  for (const auto& entry : outside_) {
    load[entry.row()] -= entry.value() * x[entry.col()];
  }
  const Vector solution = factors_.solve(load.cwiseProduct(scale_));
  x(unknowns_) = solution.cwiseProduct(scale_).head(std::ssize(unknowns_));
}

}  // namespace coapt::linalg::detail
