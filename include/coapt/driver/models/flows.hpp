// A flow on its own as a model for the time loop.
#pragma once

#include "coapt/driver/models/model.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/post/capture.hpp"
#include "coapt/time/bdf.hpp"

namespace coapt::driver {

/// It refers to the flow, and has no columns.
template <fluid::Flow Flow, stepping::TimeIntegrator Integrator>
AnyModel drive(Flow& flow, Integrator integrator) {
  return {.advance = [&flow, integrator] { flow.advance(integrator); },
          .advance_by = [&flow](double size) { flow.advance(stepping::Bdf1(size)); },
          .time = [&flow] { return flow.time(); },
          .fluid = [&flow] { return post::snapshot(flow); },
          .statistics = [&flow] { return flow.statistics(); },
          .archive = [&flow](Archive& archive) { flow.archive(archive); }};
}

}  // namespace coapt::driver
