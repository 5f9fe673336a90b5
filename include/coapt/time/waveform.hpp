// A function of time from a table of samples, which repeats or else holds its ends.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"

namespace coapt::stepping {

/// Cubics with a continuous slope that stay between their two samples (Fritsch and Butland 1984). Straight lines would
/// make a staircase of the pressure that drives a flow rate, and a spline would ring at a sharp corner.
class Waveform {
 public:
  /// Keeps the first value before the first time, and the last after the last.
  static Waveform held(std::vector<double> times, std::vector<double> values) {
    check(times, values);
    return {std::move(times), std::move(values), false};
  }

  /// Without a period, the last sample must be the first one again: within 1 % of the range of the values.
  static Waveform periodic(std::vector<double> times, std::vector<double> values, std::optional<double> period = {}) {
    check(times, values);
    const double span = times.back() - times.front();
    require(!period || (std::isfinite(*period) && *period >= span * (1 - 1e-6)),
            "the period, {:g}, is shorter than the {:g} that the samples span", period.value_or(0), span);
    if (period && *period > span * (1 + 1e-6)) {
      times.push_back(times.front() + *period);
      values.push_back(values.front());
    }
    const auto [least, most] = std::ranges::minmax(values);
    require(std::abs(values.back() - values.front()) <= 0.01 * (most - least),
            "the samples end at {:g} but start at {:g}, so they do not close a cycle; give a period longer than their "
            "span of {:g}, or say that they do not repeat",
            values.back(), values.front(), span);
    values.back() = values.front();
    return {std::move(times), std::move(values), true};
  }

  [[nodiscard]] double operator()(double time) const {
    const double span = times_.back() - times_.front();
    time -= repeats_ ? span * std::floor((time - times_.front()) / span) : 0;
    const auto k = std::upper_bound(times_.begin() + 1, times_.end() - 1, time) - times_.begin() - 1;
    const double h = times_[k + 1] - times_[k];
    const double s = std::clamp((time - times_[k]) / h, 0.0, 1.0);
    return std::lerp(values_[k], values_[k + 1], s * s * (3 - 2 * s)) +
           h * s * (1 - s) * ((1 - s) * slopes_[k] - s * slopes_[k + 1]);
  }

 private:
  Waveform(std::vector<double> times, std::vector<double> values, bool repeats)
      : times_(std::move(times)), values_(std::move(values)), slopes_(times_.size()), repeats_(repeats) {
    const auto last = times_.size() - 1;
    for (std::size_t k = 0; k <= last; ++k) {
      const std::size_t before = k > 0 ? k - 1 : (repeats ? last - 1 : 0);
      const std::size_t after = k < last ? k : (repeats ? 0 : last - 1);
      slopes_[k] = slope(before, after);
    }
  }

  /// Where two intervals meet: a weighted harmonic mean of their secants, or zero at a peak.
  [[nodiscard]] double slope(std::size_t before, std::size_t after) const {
    const double g = times_[before + 1] - times_[before];
    const double h = times_[after + 1] - times_[after];
    const double left = (values_[before + 1] - values_[before]) / g;
    const double right = (values_[after + 1] - values_[after]) / h;
    return left * right > 0 ? 3 * (g + h) / ((g + 2 * h) / left + (2 * g + h) / right) : 0;
  }

  static void check(const std::vector<double>& times, const std::vector<double>& values) {
    require(times.size() == values.size(), "a waveform has {} times but {} values", times.size(), values.size());
    require(times.size() >= 2, "a waveform needs at least two samples, not {}", times.size());
    for (std::size_t k = 0; k < times.size(); ++k) {
      require(std::isfinite(times[k]) && std::isfinite(values[k]), "sample {} of a waveform is not finite", k + 1);
      if (k > 0) {
        require(times[k] > times[k - 1], "the times must increase, but sample {} has {} after {}", k + 1, times[k],
                times[k - 1]);
      }
    }
  }

  std::vector<double> times_;
  std::vector<double> values_;
  std::vector<double> slopes_;
  bool repeats_;
};

}  // namespace coapt::stepping
