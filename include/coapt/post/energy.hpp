// Where the energy of a flow comes from, and where it goes.
#pragma once

#include <cmath>
#include <numbers>
#include <optional>

#include "coapt/core/archive.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/fluid/step/power.hpp"
#include "coapt/post/measures.hpp"

namespace coapt::post {

/// The rate at which viscosity turns motion into heat: the integral of 2 mu e:e.
template <fluid::Flow Flow>
double dissipation(const Flow& flow) {
  return fem::integrate<2>(flow.mesh(), flow.velocity(), [&](const auto& /*x*/, const auto& /*u*/, const auto& slope) {
    const double shear_rate = (slope + slope.transpose()).norm() / std::numbers::sqrt2;
    return flow.viscosity()(shear_rate) * shear_rate * shear_rate;
  });
}

/// The rate at which energy enters: the work of the boundary, of any structure and of the body force, and the kinetic
/// energy that flows in. `forces` are the flow's `nodal_forces()`.
template <fluid::Flow Flow>
double power(const Flow& flow, const Nodal<Flow::dim>& forces) {
  const auto& inputs = flow.solved_inputs();
  // What a jump does on the boundary it undoes on the structure.
  return fluid::detail::work(flow.mesh(), inputs, flow.state(), forces - flow.jump_forces()) +
         fluid::detail::carried_in(flow.mesh(), flow.reference_mesh().boundary(), flow.viscosity().density,
                                   flow.state(), inputs.seen_from_mesh(flow.velocity()));
}

/// Sums both over time, by the trapezoidal rule. In the first step their rates are those at its end.
class EnergyBalance {
 public:
  template <fluid::Flow Flow>
  explicit EnergyBalance(const Flow& flow) : time_(flow.time()), initial_(kinetic_energy(flow)), kinetic_(initial_) {}

  /// To be called after each step.
  template <fluid::Flow Flow>
  void update(const Flow& flow, const Nodal<Flow::dim>& forces) {
    const Vec<2> rates{power(flow, forces), dissipation(flow)};
    sums_ += (flow.time() - time_) / 2 * (rates + rates_.value_or(rates));
    rates_ = rates;
    time_ = flow.time();
    kinetic_ = kinetic_energy(flow);
  }

  [[nodiscard]] double kinetic() const { return kinetic_; }
  [[nodiscard]] double supplied() const { return sums_[0]; }
  [[nodiscard]] double dissipated() const { return sums_[1]; }
  /// What the stabilisation and the time integrator have taken. It falls as the mesh and the step are refined.
  [[nodiscard]] double defect() const { return supplied() - dissipated() - (kinetic_ - initial_); }

  void archive(Archive& archive) {
    archive("time", time_);
    archive("initial", initial_);
    archive("kinetic", kinetic_);
    archive("rates", rates_);
    archive("sums", sums_);
  }

 private:
  double time_;
  double initial_;
  double kinetic_;
  std::optional<Vec<2>> rates_;
  Vec<2> sums_ = Vec<2>::Zero();
};

}  // namespace coapt::post
