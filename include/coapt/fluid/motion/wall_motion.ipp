// The bodies of what wall_motion.hpp declares.
#pragma once

#include "coapt/fluid/motion/wall_motion.hpp"

namespace coapt::fluid::detail {

COAPT_FUNC double VolumeCubic::amplitude(double change, double time) const {
  double a = 0;
  for (int iteration = 0; iteration < 50; ++iteration) {
    const double slope = terms[0] + a * (2 * terms[1] + 3 * a * terms[2]);
    const double correction = (a * (terms[0] + a * (terms[1] + a * terms[2])) - change) / slope;
    a -= correction;
    if (slope * terms[0] > 0 && std::abs(correction) <= 1e-13 * std::abs(a)) {
      return a;
    }
  }
  throw InputError(
      fmt::format("no multiple of the wall's displacement changes the volume by {:g}, as t = {:g} asks", change, time));
}

}  // namespace coapt::fluid::detail
