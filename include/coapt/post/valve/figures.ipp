// The bodies of what figures.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "coapt/post/valve/figures.hpp"

namespace coapt::post {

namespace detail {

/// Under this share of its peak a flow counts as none, since a given flow of zero is met only to the solver's
/// tolerance.
inline constexpr double no_flow = 1e-3;

/// The rows of a history within one beat. Each stands for the time since the one before.
class Beat {
 public:
  using Rows = std::pair<int, int>;  ///< the first, and one past the last

  Beat(const Table& history, std::optional<double> period) : times_(history.column("time")) {
    require(!times_.empty(), "the history of the valve is empty");
    const double step = times_.size() > 1 ? times_[1] - times_[0] : times_[0];
    start_ = times_[0] - step;
    const double beats = period ? std::floor((times_.back() - start_ + step / 2) / *period) : 0;
    const auto row = [&](double beat) { return row_after(start_ + beat * *period + step / 2); };
    all_ = beats > 0 ? Rows{row(beats - 1), row(beats)} : Rows{0, static_cast<int>(times_.size())};
    require(all_.first < all_.second, "the period, {:g}, is shorter than a step", period.value_or(0));
    // A beat that would end amid its forward flow ends where that begins, if the history goes back far enough.
    const auto flow = history.column("outflow");
    const double most = flow[peak(flow, all_)];
    int onset = all_.second;
    while (flow[all_.second - 1] > most / 10 && onset > all_.first && flow[onset - 1] > no_flow * most) {
      --onset;
    }
    if (const int shift = all_.second - onset; shift <= all_.first && onset > all_.first) {
      all_ = {all_.first - shift, onset};
    }
  }

  /// Around the greatest flow. They are none if that is not forward.
  [[nodiscard]] Rows forward(const std::vector<double>& flow) const {
    const int fastest = peak(flow, all_);
    const double least = std::max(0.0, no_flow * flow[fastest]);
    Rows rows{fastest, fastest};
    while (rows.first > all_.first && flow[rows.first - 1] > least) {
      --rows.first;
    }
    while (rows.second < all_.second && flow[rows.second] > least) {
      ++rows.second;
    }
    return rows;
  }

  [[nodiscard]] Rows all() const { return all_; }
  [[nodiscard]] double time(int row) const { return row < 0 ? start_ : times_[row]; }
  [[nodiscard]] double duration(Rows rows) const { return time(rows.second - 1) - time(rows.first - 1); }

  [[nodiscard]] double integral(const std::vector<double>& values, Rows rows, double power = 1) const {
    double sum = 0;
    for (int row = rows.first; row < rows.second; ++row) {
      sum += std::pow(values[row], power) * (time(row) - time(row - 1));
    }
    return sum;
  }

  /// The row of the greatest value, or with a sign of -1 of the least.
  static int peak(const std::vector<double>& values, Rows rows, double sign = 1) {
    const auto found = std::ranges::max_element(values.begin() + rows.first, values.begin() + rows.second, {},
                                                [&](double value) { return sign * value; });
    return static_cast<int>(found - values.begin());
  }

 private:
  [[nodiscard]] int row_after(double time) const {
    return static_cast<int>(std::ranges::upper_bound(times_, time) - times_.begin());
  }

  std::vector<double> times_;
  double start_ = 0;
  Rows all_;
};

/// The closing ends where the backflow has passed its peak and first dies away or grows again. The valve then stays
/// shut until the flow or the pressure drop is forward for good. It rings at first and is unloaded at last, so its leak
/// is measured from a fifth to three fifths of that time, unless the flow still swings by a tenth of that peak then.
inline void add_backflow(const Beat& beat, const Table& history, int reversal, ValveFigures& figures) {
  const auto flow = history.column("outflow");
  const auto drop = history.column("pressure_drop");
  int end = beat.all().second;
  while (end > reversal && drop[end - 1] > 0) {
    --end;
  }
  if (end == reversal) {
    return;
  }
  const int strongest = Beat::peak(flow, {reversal, end}, -1);
  if (-flow[strongest] <= no_flow * figures.values["peak_flow"]) {  // something else has stopped the flow
    return;
  }
  int closed = strongest + 1;
  while (closed < end && flow[closed] < 0 && flow[closed] > flow[closed - 1]) {
    ++closed;
  }
  const Beat::Rows settled{closed + (end - closed) / 5, closed + 3 * (end - closed) / 5};
  if (settled.first >= settled.second) {
    return;
  }
  auto& values = figures.values;
  values["closing_volume"] = -beat.integral(flow, {reversal, closed});
  double leakage = -beat.integral(flow, {closed, end});
  if (flow[Beat::peak(flow, settled)] - flow[Beat::peak(flow, settled, -1)] < -0.1 * flow[strongest]) {
    const auto through = history.has("valve_flow") ? history.column("valve_flow") : flow;
    values["leak_rate"] = -beat.integral(through, settled) / beat.duration(settled);
    leakage = values["leak_rate"] * beat.duration({closed, end});
  }
  values["leakage_volume"] = std::max(0.0, leakage);
  values["regurgitant_fraction"] = (values["closing_volume"] + values["leakage_volume"]) / values["stroke_volume"];
  figures.shut = beat.time((settled.first + settled.second) / 2);
}

}  // namespace detail

COAPT_FUNC ValveFigures valve_figures(const Table& history, double density, std::optional<double> period) {
  using detail::Beat;
  require_positive("the fluid's density", density);
  require_positive("the period", period.value_or(1));
  const Beat beat(history, period);
  const auto flow = history.column("outflow");
  const auto drop = history.column("pressure_drop");
  const int fastest = Beat::peak(flow, beat.all());
  ValveFigures figures{.open = beat.time(fastest), .shut = beat.time(Beat::peak(flow, beat.all(), -1))};
  auto& values = figures.values;
  if (history.has("orifice_area")) {
    const auto area = history.column("orifice_area");
    const int widest = Beat::peak(area, beat.all());
    values["geometric_orifice_area"] = area[widest];
    figures.open = beat.time(widest);
    figures.shut = beat.time(Beat::peak(area, beat.all(), -1));
  }
  if (history.has("leaflet_stress")) {
    const auto stress = history.column("leaflet_stress");
    values["peak_leaflet_stress"] = stress[Beat::peak(stress, beat.all())];
  }
  const Beat::Rows forward = beat.forward(flow);
  if (forward.first == forward.second) {
    return figures;
  }
  values["peak_flow"] = flow[fastest];
  if (forward.second < beat.all().second || flow[forward.second - 1] < flow[fastest] / 10) {  // it has ended
    values["stroke_volume"] = beat.integral(flow, forward);
  }
  // From the first to the last moment of the forward flow at which the pressure drives it.
  Beat::Rows driven = forward;
  while (driven.first < driven.second && drop[driven.first] <= 0) {
    ++driven.first;
  }
  while (driven.second > driven.first && drop[driven.second - 1] <= 0) {
    --driven.second;
  }
  if (const double impulse = beat.integral(drop, driven); impulse > 0) {
    values["mean_pressure_drop"] = impulse / beat.duration(driven);
    values["peak_pressure_drop"] = drop[Beat::peak(drop, driven)];
    values["effective_orifice_area"] = std::sqrt(density * beat.integral(flow, driven, 2) / (2 * impulse));
  }
  detail::add_backflow(beat, history, forward.second, figures);
  return figures;
}

/// A shut valve that is unloaded sends a little blood forward against the whole of its load, which is no loss.
COAPT_FUNC std::pair<int, int> forward_rows(const Table& history, std::optional<double> period) {
  auto rows = detail::Beat(history, period).forward(history.column("outflow"));
  const auto drop = history.column("pressure_drop");
  while (rows.first < rows.second && drop[rows.first] <= 0) {
    ++rows.first;
  }
  return rows;
}

/// The means are over the whole forward flow, in which what accelerates the valve's own jet is given back.
COAPT_FUNC std::map<std::string, double> net_valve_figures(const Table& forward, double density) {
  const detail::Beat beat(forward, std::nullopt);
  const auto net = forward.column("net_pressure_drop");
  const double duration = beat.duration(beat.all());
  const double mean = beat.integral(net, beat.all()) / duration;
  std::map<std::string, double> values{{"net_mean_pressure_drop", mean},
                                       {"net_peak_pressure_drop", std::ranges::max(net)}};
  if (mean > 0.01 * std::sqrt(beat.integral(forward.column("bare_pressure_drop"), beat.all(), 2) / duration)) {
    values["net_effective_orifice_area"] =
        std::sqrt(density * beat.integral(forward.column("outflow"), beat.all(), 2) / duration / (2 * mean));
  }
  return values;
}

}  // namespace coapt::post
