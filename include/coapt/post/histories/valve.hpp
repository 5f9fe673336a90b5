// What an engineer reads off one beat of a valve, in the terms of a pulse duplicator.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "coapt/post/histories/table.hpp"

namespace coapt::post {

/// In the units of the history. What the beat does not show, as the leak of a valve that never shuts, is absent.
struct ValveFigures {
  std::map<std::string, double> values;
  double open = 0;  ///< the time of the widest opening
  double shut = 0;  ///< that in the middle of the leak's measurement, or else of the narrowest
};

/// Of the last whole period of a history, or else of all of it. It reads the columns `outflow`, `pressure_drop`,
/// `orifice_area` and `leaflet_stress`.
ValveFigures valve_figures(const Table& history, double density, std::optional<double> period = {});

}  // namespace coapt::post

#ifndef COAPT_COMPILED
#include "coapt/post/histories/valve.ipp"
#endif
