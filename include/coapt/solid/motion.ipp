// The bodies of what motion.hpp declares.
#pragma once

#include <algorithm>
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

template <class Make>
Motion Motion::remade(const Make& make) const {
  Motion result(0);
  for (int age = std::tuple_size_v<stepping::HistoryWeights> - 1; age >= 0; --age) {
    result.displacement_.push(make([&](const Motion& one) -> const Vector& { return one.displacement_[age]; }));
    result.velocity_.push(make([&](const Motion& one) -> const Vector& { return one.velocity_[age]; }));
  }
  result.accelerations_ = {make([](const Motion& one) -> const Vector& { return one.accelerations_.actual; }),
                           make([](const Motion& one) -> const Vector& { return one.accelerations_.smoothed; })};
  result.clock_ = clock_;
  return result;
}

COAPT_FUNC Motion Motion::part(const std::vector<int>& unknowns) const {
  return remade([&](const auto& pick) { return pick(*this).size() > 0 ? Vector(pick(*this)(unknowns)) : Vector(); });
}

COAPT_FUNC Motion Motion::joined(const std::vector<const Motion*>& parts,
                                 const std::vector<std::vector<int>>& unknowns) {
  Eigen::Index size = 0;
  std::ranges::for_each(unknowns, [&](const auto& own) { size += std::ssize(own); });
  return parts.at(0)->remade([&](const auto& pick) {
    Vector all(size);
    for (auto places = unknowns.begin(); const Motion* one : parts) {
      const Vector& own = pick(*one);
      if (own.size() == 0) {
        return Vector();
      }
      all(*places++) = own;
    }
    return all;
  });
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
