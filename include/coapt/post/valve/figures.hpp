// What an engineer reads off one beat of a valve, in the terms of a pulse duplicator.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "coapt/post/histories/table.hpp"

namespace coapt::post {

/// In the units of the history. What the beat does not show, as the leak of a valve that never shuts, is absent.
struct ValveFigures {
  std::map<std::string, double> values;
  double open = 0;  ///< the time of the widest opening
  double shut = 0;  ///< that in the middle of the leak's measurement, or else of the narrowest
};

/// Of the last whole period of a history, or else of all of it. It reads the columns `outflow` and `pressure_drop`, and
/// `orifice_area` and `leaflet_stress` if they are there.
ValveFigures valve_figures(const Table& history, double density, std::optional<double> period = {});

/// The rows of that beat in which the flow is forward: the first, and one past the last.
std::pair<int, int> forward_rows(const Table& history, std::optional<double> period = {});

/// From the columns `outflow`, `bare_pressure_drop` and `net_pressure_drop` of those rows. There is no effective area
/// if the net drop is too small to be told from the bare one.
std::map<std::string, double> net_valve_figures(const Table& forward, double density);

}  // namespace coapt::post

#ifndef COAPT_COMPILED
#include "coapt/post/valve/figures.ipp"
#endif
