// The bodies of what heartbeat.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/post/histories/heartbeat.hpp"

namespace coapt::post {

COAPT_FUNC std::map<std::string, double> heartbeat_figures(const Table& history, double period,
                                                           const std::vector<std::string>& means) {
  const auto times = history.column("time");
  require(!times.empty(), "the history has no rows to take figures from");
  const auto first =
      std::ranges::find_if(times, [&](double t) { return detail::within(t, times.back() - period, HUGE_VAL); });
  const auto beat = [&](const std::string& name) {
    const auto values = history.column(name);
    return std::vector(values.begin() + (first - times.begin()), values.end());
  };
  const auto volume = beat("volume");
  const auto mitral = beat("mitral_flow");
  const auto aortic = beat("aortic_flow");
  std::map<std::string, double> figures{{"stroke_volume", std::ranges::max(volume) - std::ranges::min(volume)}};
  double missed = 0;
  for (int k = 1; k < std::ssize(volume); ++k) {
    const double half = (first[k] - first[k - 1]) / 2;
    figures["filling_volume"] += half * (std::max(0.0, mitral[k]) + std::max(0.0, mitral[k - 1]));
    figures["regurgitant_volume"] -= half * (std::min(0.0, mitral[k]) + std::min(0.0, mitral[k - 1]));
    figures["ejected_volume"] += half * (aortic[k] + aortic[k - 1]);
    missed += volume[k] - volume[k - 1] - half * (mitral[k] + mitral[k - 1] - aortic[k] - aortic[k - 1]);
    if (const double stroke = figures["stroke_volume"]; stroke > 0) {
      figures["volume_imbalance"] = std::max(figures["volume_imbalance"], std::abs(missed) / stroke);
    }
  }
  for (const std::string valve : {"mitral", "aortic"}) {
    const auto open = history.has(valve + "_open") ? beat(valve + "_open") : std::vector<double>{};
    for (std::size_t k = 1; k < open.size(); ++k) {
      figures[valve + "_openings"] += open[k] > open[k - 1] ? 1 : 0;
      figures[valve + "_closings"] += open[k] < open[k - 1] ? 1 : 0;
    }
  }
  for (const auto& name : means) {
    figures["mean_" + name] = mean(history, name, *first, times.back());
    figures["peak_" + name] = std::ranges::max(beat(name));
  }
  return figures;
}

}  // namespace coapt::post
