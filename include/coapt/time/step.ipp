// The bodies of what step.hpp declares.
#pragma once

#include <cmath>
#include <numeric>

#include "coapt/time/step.hpp"

namespace coapt::stepping {

COAPT_FUNC void Step::check(double now) const {
  require_positive("the size of the integrator's step", size);
  require_positive("the rate of the integrator's step", rate);
  require(std::abs(time - now - size) <= 1e-6 * size + 1e-14 * std::abs(time),
          "the integrator's step of {} from t = {} must have the time of its end, not {}", size, now, time);
  for (const auto& [name, weights] : {std::pair{"memory", memory}, {"extrapolation", extrapolation}}) {
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    require(std::abs(sum - 1) <= 1e-9, "the {} of the integrator's step must add up to 1, not to {}", name, sum);
  }
}

COAPT_FUNC void Step::archive(Archive& archive) {
  archive("time", time);
  archive("size", size);
  archive("rate", rate);
  archive("memory", memory);
  archive("extrapolation", extrapolation);
}

}  // namespace coapt::stepping
