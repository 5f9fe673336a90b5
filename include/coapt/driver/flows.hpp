// A flow on its own as a model for the time loop.
#pragma once

#include "coapt/driver/model.hpp"
#include "coapt/post/capture.hpp"
#include "coapt/time/bdf.hpp"

namespace coapt::driver {

/// BDF1 or BDF2. The one is the first step of the other, over and over.
struct Bdf {
  stepping::Bdf2 formula;
  bool second_order = true;

  [[nodiscard]] stepping::Step step(int taken, double now) const { return formula.step(second_order ? taken : 0, now); }
};

/// Reads the key `time.integrator`.
inline Bdf read_integrator(Parameters& keys, double step) {
  return {stepping::Bdf2(step), keys.choice("time.integrator", "bdf2", {"bdf1", "bdf2"}) == "bdf2"};
}

/// It refers to the flow, and has no columns.
template <class Flow, stepping::TimeIntegrator Integrator>
  requires requires(const Flow& flow) { flow.velocity(); }
Model stream(Flow& flow, Integrator integrator) {
  return {.advance = [&flow, integrator] { flow.advance(integrator); },
          .advance_by = [&flow](double size) { flow.advance(stepping::Bdf1(size)); },
          .time = [&flow] { return flow.time(); },
          .fluid = [&flow] { return post::snapshot(flow); },
          .statistics = [&flow] { return flow.statistics(); },
          .state = [&flow](Archive& archive) { flow.archive(archive); }};
}

}  // namespace coapt::driver
