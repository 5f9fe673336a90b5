// For how long the fluid at each node has been in the domain.
#pragma once

#include <string>
#include <vector>

#include "coapt/core/parallel.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/post/transport/tracer.hpp"

namespace coapt::post {

/// Solves da/dt + u.grad a = 1, with a = 0 in what flows in, by following each node back through each step. It cannot
/// overshoot at any step. The fluid on a wall never leaves, so there it is the whole time. Refers to the flow.
template <fluid::Flow Flow>
class ResidenceTime {
 public:
  static constexpr int dim = Flow::dim;

  /// `walls` are the tags that pass no fluid.
  ResidenceTime(const Flow& flow, const std::vector<std::string>& walls)
      : flow_(&flow),
        tracer_(flow, walls),
        homes_(flow.mesh().node_count()),
        time_(flow.time()),
        past_(flow.velocity()),
        ages_(Nodal<1>::Zero(flow.mesh().node_count())) {
    for (int cell = 0; cell < flow.mesh().cell_count(); ++cell) {
      std::ranges::for_each(flow.mesh().cells()[cell], [&](int node) { homes_[node] = cell; });
    }
  }
  ResidenceTime(const Flow&&, const std::vector<std::string>&) = delete;

  /// To be called after each step. After a steady solve, that flow has held since the last call.
  void update() {
    const auto& mesh = flow_->mesh();
    const auto& inputs = flow_->solved_inputs();
    Nodal<dim> now = flow_->velocity();
    if (inputs.moving()) {  // the ages move with the nodes
      now -= inputs.mesh_velocity;
    }
    if (inputs.step.size == 0) {
      past_ = now;
    }
    const double step = flow_->time() - time_;
    Nodal<1> next(ages_.size());
    parallel_for(
        mesh.node_count(),
        [&](Range range) {
          for (int node = range.begin; node < range.end; ++node) {
            const auto trip = tracer_.carry(mesh.points()[node], homes_[node], {-step, &now, &past_});
            next[node] = trip.done * step + (trip.left ? 0 : trip.location.of(mesh, ages_)[0]);
          }
        },
        256);
    ages_ = std::move(next);
    past_ = std::move(now);
    time_ = flow_->time();
  }

  [[nodiscard]] const Nodal<1>& values() const { return ages_; }

  void archive(Archive& archive) {
    archive("time", time_);
    archive("velocity", past_);
    archive("ages", ages_);
  }

 private:
  const Flow* flow_;
  detail::Tracer<typename Flow::Cell> tracer_;
  std::vector<int> homes_;  // a cell at each node
  double time_;
  Nodal<dim> past_;
  Nodal<1> ages_;
};

}  // namespace coapt::post
