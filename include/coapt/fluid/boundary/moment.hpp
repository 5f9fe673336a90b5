// A step as the conditions on a boundary see it.
#pragma once

#include <functional>

#include "coapt/core/types.hpp"
#include "coapt/time/step.hpp"

namespace coapt::fluid::detail {

/// What the conditions of a step depend on.
struct Moment {
  stepping::Step step;
  const Vector* memory = nullptr;  ///< of the flow's unknowns
  double density = 0;
  std::function<double(double)> viscosity;
};

}  // namespace coapt::fluid::detail
