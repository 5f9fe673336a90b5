// The bodies of what ascent.hpp declares.
#pragma once

#include "coapt/contact/dual/ascent.hpp"

namespace coapt::contact::detail {

COAPT_FUNC void Climber::archive(Archive& archive) {
  archive("step", step_);
  archive("calibrated", calibrated_);
}

COAPT_FUNC void Climber::choose_step(const Vector& change, const Vector& relief, double faint, int iteration) {
  const double work = change.dot(relief);
  calibrated_ = calibrated_ || (work > 0 && relief.lpNorm<Eigen::Infinity>() > faint);
  if (!calibrated_) {
    step_ *= 100;
  } else if (!(work > 0)) {
    step_ *= method_ == Ascent::uzawa ? 1 : 2;
  } else if (method_ == Ascent::uzawa) {
    steepest_ = std::max(steepest_, relief.squaredNorm() / work);
    step_ = std::min(10 * step_, 1 / steepest_);
  } else {
    step_ = std::min(100 * step_, iteration % 2 == 0 ? work / relief.squaredNorm() : change.squaredNorm() / work);
  }
}

}  // namespace coapt::contact::detail
