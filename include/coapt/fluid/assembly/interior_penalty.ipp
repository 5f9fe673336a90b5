// The bodies of what interior_penalty.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/fluid/assembly/interior_penalty.hpp"

namespace coapt::fluid {

COAPT_FUNC void InteriorPenalty::check() const {
  require_non_negative("the interior penalty on the velocity", velocity);
  require_positive("the interior penalty on the pressure", pressure);
}

COAPT_FUNC void InteriorPenalty::add(const Scales<double>& at, double crossing, FacetWeights& sum) const {
  const double h = at.size;
  const double convective = at.density * std::sqrt(at.speed_squared) * h;
  const double inertial = at.density * at.frequency * h * h / 12;
  sum.velocity += velocity * at.density * h * h * std::min(1.0, convective / at.viscosity) * crossing;
  sum.pressure += pressure * h * h * h / (std::max(at.viscosity, convective) + inertial);
}

}  // namespace coapt::fluid
