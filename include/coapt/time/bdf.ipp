// The bodies of what bdf.hpp declares.
#pragma once

#include "coapt/time/bdf.hpp"

namespace coapt::stepping {

COAPT_FUNC Bdf1::Bdf1(double size) : size_(size) { require_positive("the time step", size); }

COAPT_FUNC Step Bdf2::step(int taken, double now) const {
  Step result = first_.step(taken, now);
  if (taken > 0) {
    result.rate *= 1.5;
    result.memory = {4.0 / 3, -1.0 / 3};
    result.extrapolation = {2, -1};
  }
  return result;
}

COAPT_FUNC Bdf::Bdf(double size, int order) : formula_(size), order_(order) {
  require(order == 1 || order == 2, "the order of a Bdf is 1 or 2, not {}", order);
}

}  // namespace coapt::stepping
