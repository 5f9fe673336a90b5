// The bodies of what conditions.hpp declares.
#pragma once

#include <cmath>

#include "coapt/fluid/conditions.hpp"

namespace coapt::fluid {

COAPT_FUNC void Windkessel::check() const {
  require_non_negative("an outlet's proximal resistance", proximal_resistance);
  require_non_negative("an outlet's compliance", compliance);
  require_non_negative("an outlet's distal resistance", distal_resistance);
  require_positive("an outlet's resistance", proximal_resistance + distal_resistance);
  require(compliance == 0 || distal_resistance > 0, "an outlet's compliance has no effect without a distal resistance");
  require(!initial_pressure || compliance > 0, "an outlet's initial pressure has no effect without a compliance");
  require(std::isfinite(distal_pressure + initial_pressure.value_or(0)), "an outlet's pressures must be finite");
}

}  // namespace coapt::fluid
