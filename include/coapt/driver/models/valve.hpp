// The columns and the figures of a valve in a flow in 3D, which a program and a case file share.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "coapt/fluid/flow.hpp"
#include "coapt/post/histories/valve.hpp"
#include "coapt/post/measures.hpp"

namespace coapt::driver {

/// The tags before and behind a valve, and the direction that it opens in.
struct ValveGauge {
  std::string inlet;
  std::string outlet;
  Vec<3> axis;

  static std::vector<std::string> columns() { return {"outflow", "pressure_drop", "orifice_area", "leaflet_stress"}; }

  /// With the whole pressure. The stress is the greatest true one, as a mean across the thickness.
  template <fluid::Flow Flow, solid::Structure S>
  [[nodiscard]] std::vector<double> read(const Flow& flow, const Nodal<1>& pressure, const S& leaflets) const {
    double stress = 0;
    for (const auto& state : leaflets.membrane()) {
      stress = std::max(stress, state.stress[0] * (1 + 2 * state.strain[0]));
    }
    return {post::outflow(flow, outlet),
            post::mean_on(flow.mesh(), inlet, pressure) - post::mean_on(flow.mesh(), outlet, pressure),
            post::orifice_area(leaflets, axis), stress};
  }
};

}  // namespace coapt::driver
