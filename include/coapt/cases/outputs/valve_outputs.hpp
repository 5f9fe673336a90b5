// What a case measures of a valve.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "coapt/cases/fluid/flow.hpp"
#include "coapt/cases/simulation.hpp"
#include "coapt/cases/solid/structure.hpp"
#include "coapt/driver/models/valve.hpp"

namespace coapt::cases::detail {

template <CellType Cell>
Monitor valve_monitor(const Entry& entry, const Flow<Cell>& flow, const Shell<3>& shell,
                      const std::function<Nodal<1>()>& pressure) {
  const auto tag = [&](const char* key) {
    std::string name = entry[key].text();
    entry[key].blame([&] { return flow.mesh().facets(name); });
    return name;
  };
  const driver::ValveGauge gauge{.inlet = tag("inlet"),
                                 .outlet = tag("outlet"),
                                 .axis = entry["axis"].given() ? read_direction<3>(entry["axis"])
                                                               : entry.blame([&] { return post::valve_axis(shell); })};
  if (gauge.inlet == gauge.outlet) {
    entry["outlet"].refuse("is the same tag as the inlet");
  }
  const auto period =
      entry["period"].given() ? std::optional(entry["period"].quantity(dimensions::duration)) : std::nullopt;
  const auto sample = [gauge, pressure, &flow, &shell](std::vector<double>& row) {
    std::ranges::copy(gauge.read(flow, pressure(), shell), std::back_inserter(row));
  };
  const auto close = [period, density = flow.material().density](const Closing& closing) {
    const post::ValveFigures figures = post::valve_figures(*closing.history, density, period);
    for (const auto& [name, value] : figures.values) {
      closing.result(name, value);
    }
    closing.show({figures.open, figures.shut});
  };
  return {.name = "valve", .columns = driver::ValveGauge::columns(), .sample = sample, .close = close};
}

}  // namespace coapt::cases::detail
