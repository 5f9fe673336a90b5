// The lumped circulation of a case, whose curves its data may take.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "coapt/cases/language/entry.hpp"
#include "coapt/heart/circulation.hpp"

namespace coapt::cases::detail {

inline heart::Circulation read_circulation(const Entry& entry) {
  using namespace dimensions;
  if (!entry.context().units) {
    entry.refuse(R"(has defaults with units, so the case must say which it is in: add "units": "si", "cgs" or "mmgs")");
  }
  const UnitSystem& cgs = *std::ranges::find(unit_systems, "cgs", &UnitSystem::name);
  heart::Circulation circulation;
  const auto read = [&](const char* key, double& value, Dimension dimension) {
    const double usual = value / cgs.express({1, dimension});  // in the SI
    value = entry[key].quantity(dimension, entry.context().units->express({usual, dimension}));
  };
  const Dimension elastance = pressure / volume;
  const Dimension resistance = elastance * duration;
  read("period", circulation.period, duration);
  read("greatest_elastance", circulation.greatest_elastance, elastance);
  read("least_elastance", circulation.least_elastance, elastance);
  read("rest_volume", circulation.rest_volume, volume);
  read("atrial_pressure", circulation.atrial_pressure, pressure);
  read("atrial_kick", circulation.atrial_kick, pressure);
  read("mitral_resistance", circulation.mitral_resistance, resistance);
  read("aortic_resistance", circulation.aortic_resistance, resistance);
  read("proximal_resistance", circulation.proximal_resistance, resistance);
  read("compliance", circulation.compliance, none / elastance);
  read("distal_resistance", circulation.distal_resistance, resistance);
  return circulation;
}

inline std::string describe_beat(const heart::Beat& beat, double period) {
  const auto range = [&](const stepping::Waveform& curve) {
    std::vector<double> values(1000);
    std::ranges::generate(values, [&, k = 0]() mutable { return curve(period * k++ / 1000); });
    return fmt::format("{:.4g} to {:.4g}", std::ranges::min(values), std::ranges::max(values));
  };
  return fmt::format(
      "circulation: a beat of {:g} s, with a volume of {} and an aortic pressure of {} in the case's units", period,
      range(beat.volume), range(beat.aortic_pressure));
}

/// Of the case, which is solved for when `user` is the first to ask.
inline std::shared_ptr<const heart::Beat> beat_for(const Entry& user) {
  Context& context = user.context();
  const Entry entry = Entry(context)["circulation"];
  if (!entry.present()) {
    user.refuse(R"(the case has no circulation; add "circulation": {} for that of an adult at rest)");
  }
  if (!context.beat) {
    const heart::Circulation circulation = read_circulation(entry);
    context.beat = entry.blame([&] { return std::make_shared<const heart::Beat>(circulation); });
    context.tables.push_back(describe_beat(*context.beat, circulation.period));
  }
  return context.beat;
}

/// Of a datum with the key `circulation`. Its `scale` makes up for any difference in dimension, such as a depth in 2D.
inline std::function<double(double)> read_curve(const Entry& entry, Dimension dimension) {
  const std::string name = entry["circulation"].text();
  const bool volume = name == "volume_change";
  const Dimension own = volume ? dimensions::volume : dimensions::pressure;
  if (own != dimension && !entry["scale"].given()) {
    entry["circulation"].refuse(fmt::format("'{}' is in {}, but this needs {}; if that is meant, give a 'scale' in {}",
                                            name, own.text(), dimension.text(), (dimension / own).text()));
  }
  const double scale = entry["scale"].quantity(dimension / own);
  const auto beat = beat_for(entry["circulation"]);
  if (volume) {
    return [beat, scale, first = beat->volume(0)](double time) { return scale * (beat->volume(time) - first); };
  }
  auto curve = &heart::Beat::ventricular_pressure;
  if (name != "ventricular_pressure") {
    curve = name == "atrial_pressure" ? &heart::Beat::atrial_pressure : &heart::Beat::aortic_pressure;
  }
  return [beat, scale, curve](double time) { return scale * (*beat.*curve)(time); };
}

}  // namespace coapt::cases::detail
