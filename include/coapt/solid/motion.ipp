// The bodies of what motion.hpp declares.
#pragma once

#include <utility>

#include "coapt/solid/motion.hpp"

namespace coapt::solid {

COAPT_FUNC void Motion::accept(const stepping::Step& step, Vector d, Vector velocity, Accelerations accelerations) {
  velocity_.push(std::move(velocity));
  displacement_.push(std::move(d));
  accelerations_ = std::move(accelerations);
  clock_.tick(step);
}

COAPT_FUNC void Motion::restart(const Vector& displacement, const Vector& velocity) {
  displacement_ = stepping::History<Vector>(displacement);
  velocity_ = stepping::History<Vector>(velocity);
  accelerations_ = {};
  clock_.restart();
}

COAPT_FUNC void Motion::archive(Archive& archive) {
  archive.expect("number of unknowns in the structure", displacement_.last().size());
  archive("displacement", displacement_);
  archive("velocity", velocity_);
  archive("acceleration", accelerations_.actual);
  archive("smoothed_acceleration", accelerations_.smoothed);
  archive("clock", clock_);
}

}  // namespace coapt::solid
