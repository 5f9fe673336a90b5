// The bodies of what one_step.hpp declares.
#pragma once

#include <cmath>

#include "coapt/time/one_step.hpp"

namespace coapt::stepping {

COAPT_FUNC void OneStep::check() const {
  require_positive("the time step", size);
  require(theta >= 0.5 && theta <= 1, "theta must lie between 0.5 and 1, not {}", theta);
  require(!conserving || (instants.size() == 1 && instants[0].at == 0.5 && inertia && !staggered),
          "a conserving step has inertia and one instant, at its middle, and is not staggered");
  require(inertia || theta == 1, "a step without inertia needs a theta of 1");
  double sum = 0;
  for (const auto [at, weight] : instants) {
    require(at >= 0 && at <= 1, "an instant must lie within the step, from 0 to 1, not at {}", at);
    sum += weight;
  }
  require(std::abs(sum - 1) < 1e-12 && lead() >= 0.5 - 1e-12,
          "the weights of the instants must add up to 1, and their mean must not lie before the middle");
}

COAPT_FUNC double OneStep::lead() const {
  double sum = 0;
  for (const auto [at, weight] : instants) {
    sum += weight * at;
  }
  return conserving ? theta : sum;
}

COAPT_FUNC OneStep one_step(const Conserving& rule) {
  require(rule.dissipation >= 0 && rule.dissipation <= 1, "the dissipation must lie between 0 and 1, not {}",
          rule.dissipation);
  return {.size = rule.size, .theta = (1 + rule.dissipation) / 2, .instants = {{0.5, 1}}, .conserving = true};
}

COAPT_FUNC OneStep one_step(const Staggered& rule) {
  require(rule.points >= 1 && rule.points <= 3, "a step takes 1, 2 or 3 Gauss points, not {}", rule.points);
  OneStep result{.size = rule.size, .instants = {}, .staggered = true};
  const auto take = [&](const auto& points) {
    for (const auto& [xi, weight] : points) {
      if (std::ssize(points) == rule.points) {
        result.instants.push_back({xi[0], weight});
      }
    }
  };
  take(fem::quadrature<Line, 1>);
  take(fem::quadrature<Line, 3>);
  take(fem::quadrature<Line, 5>);
  return result;
}

}  // namespace coapt::stepping
