// The bodies of what cubics.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "coapt/time/cubics.hpp"

namespace coapt::stepping {

COAPT_FUNC Cubics Cubics::held(std::vector<double> times, std::vector<double> values, std::size_t channels) {
  check(times, values, channels);
  return {std::move(times), std::move(values), false};
}

COAPT_FUNC Cubics Cubics::periodic(std::vector<double> times, std::vector<double> values, std::size_t channels,
                                   std::optional<double> period) {
  check(times, values, channels);
  const double span = times.back() - times.front();
  require(!period || (std::isfinite(*period) && *period >= span * (1 - 1e-6)),
          "the period, {:g}, is shorter than the {:g} that the samples span", period.value_or(0), span);
  if (period && *period > span * (1 + 1e-6)) {
    times.push_back(times.front() + *period);
    values.resize(values.size() + channels);
  } else {
    require_closed(values, channels, span);
  }
  std::ranges::copy(std::span(values).first(channels), std::span(values).last(channels).begin());
  return {std::move(times), std::move(values), true};
}

COAPT_FUNC void Cubics::check_times(const std::vector<double>& times) {
  require(times.size() >= 2, "a function of time needs at least two samples, not {}", times.size());
  for (std::size_t k = 0; k < times.size(); ++k) {
    require(std::isfinite(times[k]), "the time of sample {} is not finite", k + 1);
    if (k > 0) {
      require(times[k] > times[k - 1], "the times must increase, but sample {} has {} after {}", k + 1, times[k],
              times[k - 1]);
    }
  }
}

COAPT_FUNC auto Cubics::at(double time) const -> Instant {
  const double span = times_.back() - times_.front();
  time -= repeats_ ? span * std::floor((time - times_.front()) / span) : 0;
  const std::size_t k = std::upper_bound(times_.begin() + 1, times_.end() - 1, time) - times_.begin() - 1;
  return {k, std::clamp((time - times_[k]) / (times_[k + 1] - times_[k]), 0.0, 1.0)};
}

COAPT_FUNC double Cubics::operator()(Instant instant, std::size_t channel) const {
  const auto [k, s] = instant;
  const std::size_t from = k * channels_ + channel;
  const std::size_t to = from + channels_;
  return std::lerp(values_[from], values_[to], s * s * (3 - 2 * s)) +
         (times_[k + 1] - times_[k]) * s * (1 - s) * ((1 - s) * slopes_[from] - s * slopes_[to]);
}

COAPT_FUNC Cubics::Cubics(std::vector<double> times, std::vector<double> values, bool repeats)
    : times_(std::move(times)),
      values_(std::move(values)),
      slopes_(values_.size()),
      channels_(values_.size() / times_.size()),
      repeats_(repeats) {
  const auto last = times_.size() - 1;
  for (std::size_t k = 0; k <= last; ++k) {
    const std::size_t before = k > 0 ? k - 1 : (repeats ? last - 1 : 0);
    const std::size_t after = k < last ? k : (repeats ? 0 : last - 1);
    for (std::size_t channel = 0; channel < channels_; ++channel) {
      slopes_[k * channels_ + channel] = slope(before, after, channel);
    }
  }
}

/// Where two intervals meet: a weighted harmonic mean of their secants, or zero at a peak.
COAPT_FUNC double Cubics::slope(std::size_t before, std::size_t after, std::size_t channel) const {
  const auto rise = [&](std::size_t k) {
    return values_[(k + 1) * channels_ + channel] - values_[k * channels_ + channel];
  };
  const double g = times_[before + 1] - times_[before];
  const double h = times_[after + 1] - times_[after];
  const double left = rise(before) / g;
  const double right = rise(after) / h;
  return left * right > 0 ? 3 * (g + h) / ((g + 2 * h) / left + (2 * g + h) / right) : 0;
}

COAPT_FUNC void Cubics::check(const std::vector<double>& times, const std::vector<double>& values,
                              std::size_t channels) {
  require(channels > 0 && times.size() * channels == values.size(), "there are {} times but {} values, at {} a time",
          times.size(), values.size(), channels);
  check_times(times);
  const std::size_t stray =
      std::ranges::find_if_not(values, [](double value) { return std::isfinite(value); }) - values.begin();
  require(stray == values.size(), "sample {} is not finite", stray / channels + 1);
}

COAPT_FUNC void Cubics::require_closed(const std::vector<double>& values, std::size_t channels, double span) {
  const std::span first = std::span(values).first(channels);
  const std::span last = std::span(values).last(channels);
  double range = 0;
  std::size_t worst = 0;
  for (std::size_t channel = 0; channel < channels; ++channel) {
    double least = first[channel];
    double most = least;
    for (std::size_t k = channel; k < values.size(); k += channels) {
      least = std::min(least, values[k]);
      most = std::max(most, values[k]);
    }
    range = std::max(range, most - least);
    worst = std::abs(last[channel] - first[channel]) > std::abs(last[worst] - first[worst]) ? channel : worst;
  }
  require(std::abs(last[worst] - first[worst]) <= 0.01 * range,
          "the samples end at {:g} but start at {:g}, so they do not close a cycle; give a period longer than their "
          "span of {:g}, or say that they do not repeat",
          last[worst], first[worst], span);
}

}  // namespace coapt::stepping
