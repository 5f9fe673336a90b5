// The bodies of what valve.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/driver/models/valve.hpp"
#include "coapt/io/csv_writer.hpp"
#include "coapt/post/valve/figures.hpp"
#include "coapt/time/bdf.hpp"

namespace coapt::driver {

namespace detail {

/// The duct of a flow with nothing in it, and with every port shut but the gauge's two. `rate` must outlive it.
template <CellType Cell>
fluid::AnyFlow<Cell> bare_duct(const fluid::AnyFlow<Cell>& flow, const ValveGauge& gauge, const double& rate) {
  fluid::AnyFlow<Cell> bare = flow.emptied({gauge.inlet, gauge.outlet});
  // A pressure drives the profile of a long duct.
  const fluid::Profile profile = flow.boundary().profile(gauge.inlet).value_or(fluid::Profile::womersley);
  bare.set(gauge.inlet, fluid::FlowRate{[&rate](double /*time*/) { return rate; }, profile});
  bare.set(gauge.outlet, fluid::TotalPressure{0.0, fluid::Opening::developed});
  return bare;
}

/// The drops of a history's forward rows. The bare duct starts from rest a few steps before them, which its formula in
/// time has forgotten by then.
template <CellType Cell>
post::Table net_drops(const fluid::AnyFlow<Cell>& flow, const ValveGauge& gauge, const post::Table& history,
                      std::pair<int, int> forward) {
  const auto times = history.column("time");
  const auto rates = history.column("outflow");
  const auto drops = history.column("pressure_drop");
  double rate = 0;
  fluid::AnyFlow<Cell> bare = bare_duct(flow, gauge, rate);
  post::Table table({"time", "outflow", "pressure_drop", "bare_pressure_drop", "net_pressure_drop"});
  double size = 0;
  for (int row = std::max(0, forward.first - 3); row < forward.second; ++row) {
    const double gone = row > 0 ? times[row] - times[row - 1] : (times.size() > 1 ? times[1] - times[0] : times[0]);
    size = std::abs(gone - size) > 1e-6 * gone ? gone : size;
    rate = rates[row];
    flow.inputs().step.rate > 0 ? bare.advance(stepping::Bdf2(size)) : static_cast<void>(bare.solve_steady());
    if (row >= forward.first) {
      const double tare = gauge.drop(bare.mesh(), bare.pressure());
      table.append({times[row], rate, drops[row], tare, drops[row] - tare});
    }
  }
  return table;
}

}  // namespace detail

template <CellType Cell>
void ValveGauge::report_flow(Run& run, const fluid::AnyFlow<Cell>& flow, std::optional<double> period,
                             bool bypassed) const {
  const post::Table& history = run.history();
  const double density = flow.viscosity().density;
  auto [values, open, shut] = post::valve_figures(history, density, period);
  const Vec<3> up = (axis.dot(way(flow.mesh())) < 0 ? -1 : 1) * axis.normalized();
  ValveView view{.open = open, .axis = {up.x(), up.y(), up.z()}};
  if (history.has("orifice_area") &&
      std::ranges::min(history.column("orifice_area")) < values["geometric_orifice_area"] / 2 &&
      std::ranges::min(history.column("pressure_drop")) < 0) {
    view.shut = shut;
  }
  if (const auto forward = post::forward_rows(history, period); run.finished() && forward.first < forward.second) {
    try {
      require(!flow.has_mesh_motion(), "its walls move");
      view.drops = detail::net_drops(flow, *this, history, forward);
      values.merge(post::net_valve_figures(view.drops, density));
      io::write_csv(run.file("forward_flow.csv"), view.drops);
    } catch (const Error& error) {
      run.warn("bare duct",
               fmt::format("there are no net figures, since the bare duct cannot be run: {}", error.what()));
    }
  }
  if (bypassed) {
    run.warn("bypass",
             "the valve's annulus does not reach the wall, so the flow goes round it and it has no effective area");
  }
  if (bypassed || (values.contains("net_mean_pressure_drop") && !values.contains("net_effective_orifice_area"))) {
    std::erase_if(values, [](const auto& figure) { return figure.first.ends_with("effective_orifice_area"); });
  }
  for (const auto& [name, value] : values) {
    run.result(name, value);
  }
  if (history.has(tap_columns()[0])) {
    run.lead_with({{tap_columns()[0], tap_columns()[1]}, "outflow"});
  }
  run.show_valve(std::move(view));
}

}  // namespace coapt::driver
