// The bodies of what continuum.hpp declares.
#pragma once

#include "coapt/driver/models/continuum.hpp"

namespace coapt::driver {

COAPT_FUNC stepping::OneStep read_one_step(Parameters& keys, double step, const std::string& fallback,
                                           double dissipation) {
  const std::string name =
      keys.choice("time.integrator", fallback,
                  {"conserving", "dissipative", "midpoint", "trapezoidal", "bdf1", "staggered", "steady"});
  if (name != "dissipative") {
    keys.inapplicable("time.dissipation", "only the dissipative integrator has it");
  }
  if (name == "staggered") {
    return one_step(stepping::Staggered{step, keys.integer("time.points", 2, {.low = 1, .high = 3})});
  }
  keys.inapplicable("time.points", "only the staggered integrator has Gauss points");
  if (name == "dissipative") {
    return one_step(stepping::Conserving{step, keys.number("time.dissipation", dissipation, {.low = 0, .high = 1})});
  }
  if (name == "conserving") {
    return one_step(stepping::Conserving{step});
  }
  if (name == "midpoint") {
    return one_step(stepping::Midpoint{step});
  }
  if (name == "trapezoidal") {
    return one_step(stepping::Trapezoidal{step});
  }
  return name == "bdf1" ? one_step(stepping::Bdf1(step)) : one_step(stepping::Steady{step});
}

}  // namespace coapt::driver
