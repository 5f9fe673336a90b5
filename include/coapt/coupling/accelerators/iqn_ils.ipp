// The bodies of what iqn_ils.hpp declares.
#pragma once

#include "coapt/coupling/accelerators/iqn_ils.hpp"

namespace coapt::coupling {

COAPT_FUNC IqnIls::IqnIls(const SecantOptions& options, double first) : secants_(options), first_(first) {
  require(first > 0 && first <= 1, "IQN-ILS's first share must lie above 0 and at most at 1, not {}", first);
  require(options.capacity > 0, "IQN-ILS needs room for at least one secant");
}

COAPT_FUNC Vector IqnIls::next(Vector guess, const Vector& response, const Derivative& /*derivative*/) {
  Vector residual = response - guess;
  secants_.add(guess, residual);
  secants_.descend(guess, residual);
  return guess + (secants_.size() > 0 ? 1 : first_) * residual;
}

}  // namespace coapt::coupling
