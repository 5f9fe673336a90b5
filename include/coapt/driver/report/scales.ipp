// The bodies of what scales.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <sstream>

#include "coapt/driver/report/scales.hpp"
#include "coapt/driver/units/units.hpp"

namespace coapt::driver::detail {

struct Measure {
  std::string_view words;
  std::array<std::string_view, 4> units{};   ///< clinical, SI, CGS, and in mass, length and time
  std::array<std::string_view, 4> planar{};  ///< the same per depth, where that differs
};

inline constexpr auto measures = std::to_array<Measure>({
    {"ratio error flux_imbalance volume_imbalance energy_drift relative_area least_volume inside open openings "
     "closings "
     "particles over_exact"},
    {"fraction", {"%", "%", "%", "%"}},
    {"time residence_horizon", {"s", "s", "s", "T"}},
    {"frequency", {"Hz", "Hz", "Hz", "1/T"}},
    {"vorticity", {"1/s", "1/s", "1/s", "1/T"}},
    {"x", {"cm", "m", "cm", "L"}},
    {"dx dy displacement deflection gap sag radius swing inflation", {"mm", "m", "cm", "L"}},
    {"area", {"cm²", "m²", "cm²", "L²"}},
    {"speed velocity", {"cm/s", "m/s", "cm/s", "L/T"}},
    {"pressure", {"mmHg", "Pa", "dyn/cm²", "M/(L T²)"}},
    {"stress", {"kPa", "Pa", "dyn/cm²", "M/(L T²)"}},
    {"wall_shear tawss", {"Pa", "Pa", "dyn/cm²", "M/(L T²)"}},
    {"volume", {"mL", "m³", "cm³", "L³"}, {"cm²", "m²", "cm²", "L²"}},
    {"flow inflow outflow backflow leak regurgitation volume_rate",
     {"mL/s", "m³/s", "cm³/s", "L³/T"},
     {"cm²/s", "m²/s", "cm²/s", "L²/T"}},
    {"force drag lift", {"mN", "N", "dyn", "M L/T²"}, {"mN/cm", "N/m", "dyn/cm", "M/T²"}},
    {"energy work", {"mJ", "J", "erg", "M L²/T²"}, {"mJ/cm", "J/m", "erg/cm", "M L/T²"}},
    {"power dissipation", {"mW", "W", "erg/s", "M L²/T³"}, {"mW/cm", "W/m", "erg/(cm s)", "M L/T³"}},
    {"momentum", {"g cm/s", "kg m/s", "g cm/s", "M L/T"}},
    {"angular", {"g cm²/s", "kg m²/s", "g cm²/s", "M L²/T"}},
});

/// Of two phrases that start at one word, the longer.
inline const Measure* measure_of(const std::string& name) {
  const std::string padded = "_" + name + "_";
  const Measure* best = nullptr;
  std::pair<std::size_t, std::ptrdiff_t> earliest{std::string::npos, 0};
  for (const Measure& measure : measures) {
    std::istringstream words{std::string(measure.words)};
    for (std::string word; words >> word;) {
      const std::pair place{padded.find("_" + word + "_"), -std::ssize(word)};
      if (place.first != std::string::npos && place < earliest) {
        earliest = place;
        best = &measure;
      }
    }
  }
  return best;
}

COAPT_FUNC std::string Scale::titled(std::string_view name) const {
  return unit.empty() ? std::string(name) : fmt::format("{}, {}", name, unit);
}

COAPT_FUNC std::string Scale::text(double value, int digits) const {
  return fmt::format("{:.{}g}{}{}", factor * value, digits, unit.empty() ? "" : "\u00a0", unit);
}

COAPT_FUNC Scale scale_of(const Units& units, const std::string& name) {
  const bool frequency = name.ends_with("_frequency");  // of the column that it is named after
  const Measure* measure =
      measure_of(units.like.contains(name) ? units.like.at(name) : (frequency ? "frequency" : name));
  if (measure == nullptr && units.like.contains(name)) {
    return {1, units.like.at(name)};
  }
  if (measure == nullptr || measure->units[0].empty() || units.system.empty()) {
    return {};
  }
  const auto& choices = units.dim == 2 && !measure->planar[0].empty() ? measure->planar : measure->units;
  const auto* system = std::ranges::find(unit_systems, units.system, &UnitSystem::name);
  if (choices[0] == "%" || system == unit_systems.end()) {
    return {choices[0] == "%" ? 100.0 : 1.0, std::string(choices[3])};
  }
  const std::string_view unit = choices[units.clinical || units.system == "mmgs" ? 0 : (units.system == "si" ? 1 : 2)];
  return {1 / system->express(parse_unit(unit)), std::string(unit)};
}

}  // namespace coapt::driver::detail
