// What a case measures of a valve.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "coapt/cases/fluid/flow.hpp"
#include "coapt/cases/simulation.hpp"
#include "coapt/cases/solid/solids.hpp"
#include "coapt/driver/models/valve.hpp"

namespace coapt::cases::detail {

template <CellType Cell>
driver::Tap read_tap(const Entry& entry, const Mesh<Cell>& mesh) {
  if (entry.is_list()) {
    const Vec<3> x = read_vector<3>(entry, dimensions::length);
    return entry.blame([&] { return driver::Tap::at(mesh, x); });
  }
  return {.tag = entry.given() ? read_tags(entry, mesh)[0] : ""};
}

/// Across the annulus, if the leaflets have one, and else from the inlet to the outlet.
template <CellType Cell>
Vec<3> usual_axis(const driver::ValveGauge& gauge, const Mesh<Cell>& mesh, const Shell<3>* leaflets) {
  const auto is_held = [&](mesh::Facet edge) {
    return std::ranges::all_of(leaflets->mesh().nodes(edge),
                               [&](int node) { return solid::is_fixed(*leaflets, node); });
  };
  if (leaflets != nullptr && std::ranges::any_of(leaflets->mesh().boundary(), is_held)) {
    if (const Vec<3> axis = post::valve_axis(*leaflets); post::has_annulus(*leaflets, axis)) {
      return axis;
    }
  }
  return gauge.way(mesh);
}

/// Without leaflets it measures a resistive or a rigid valve, a stenosis or a bare duct.
template <CellType Cell>
Monitor valve_monitor(const Entry& entry, const Flow<Cell>& flow, const Shell<3>* leaflets) {
  const auto tag = [&](const char* key) { return read_tags(entry[key], flow.mesh())[0]; };
  driver::ValveGauge gauge{.inlet = tag("inlet"),
                           .outlet = tag("outlet"),
                           .upstream = read_tap(entry["upstream_tap"], flow.mesh()),
                           .downstream = read_tap(entry["downstream_tap"], flow.mesh())};
  if (gauge.inlet == gauge.outlet) {
    entry["outlet"].refuse("is the same tag as the inlet");
  }
  if (leaflets == nullptr) {
    entry["axis"].forbid("there are no leaflets, or they are rigid");
  }
  gauge.axis = entry["axis"].given() ? read_direction<3>(entry["axis"]) : usual_axis(gauge, flow.mesh(), leaflets);
  const auto period =
      entry["period"].given() ? std::optional(entry["period"].quantity(dimensions::duration)) : std::nullopt;
  Monitor monitor{.name = "valve", .columns = driver::ValveGauge::columns()};
  monitor.columns.resize(leaflets != nullptr ? 4 : 2);
  std::ranges::copy(driver::ValveGauge::tap_columns(), std::back_inserter(monitor.columns));
  monitor.sample = [gauge, &flow, leaflets](std::vector<double>& row) {
    const Nodal<1> pressure = flow.pressure();
    std::ranges::copy(leaflets != nullptr
                          ? gauge.read(flow, pressure, *leaflets)
                          : std::vector{post::outflow(flow, gauge.outlet), gauge.drop(flow.mesh(), pressure)},
                      std::back_inserter(row));
    std::ranges::copy(gauge.read_taps(flow.mesh(), pressure), std::back_inserter(row));
  };
  monitor.close = [gauge, &flow, leaflets, period](driver::Run& run) {
    leaflets != nullptr ? gauge.report(run, flow, *leaflets, period) : gauge.report_flow<Cell>(run, flow, period);
  };
  return monitor;
}

/// With the solids that are immersed.
template <CellType Cell>
void add_valve_outputs(const Entry& entry, [[maybe_unused]] const Flow<Cell>& flow,
                       [[maybe_unused]] const Solids<Cell::dim>& solids, [[maybe_unused]] Simulation& simulation) {
  if constexpr (Cell::dim == 2) {
    entry.forbid("it is for a valve in 3D");
  } else if (entry.given()) {
    if (solids.size() > 1 && std::ranges::any_of(solids, [](const auto& one) { return one.shell != nullptr; })) {
      entry["solid"].need();
    }
    const Shell<3>* only = solids.empty() ? nullptr : solids[0].shell;
    simulation.monitors.push_back(
        valve_monitor(entry, flow, entry["solid"].given() ? find_solid(entry["solid"], solids).shell : only));
  }
}

}  // namespace coapt::cases::detail
