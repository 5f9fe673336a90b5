// The bodies of what history.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "coapt/post/histories/history.hpp"

namespace coapt::post {

namespace detail {

COAPT_FUNC bool within(double time, double from, double to) {
  const double slack = 1e-9 * std::abs(time);
  return from - slack <= time && time <= to + slack;
}

/// The cubic through the four samples around `time`; of lower degree if there are fewer.
inline double interpolate(const std::vector<double>& times, const std::vector<double>& values, double time) {
  const auto count = std::min<std::ptrdiff_t>(4, std::ssize(times));
  const auto after = std::ranges::upper_bound(times, time) - times.begin();
  const auto first = std::clamp<std::ptrdiff_t>(after - 2, 0, std::ssize(times) - count);
  double sum = 0;
  for (auto i = first; i < first + count; ++i) {
    double term = values[i];
    for (auto j = first; j < first + count; ++j) {
      term *= j == i ? 1 : (time - times[j]) / (times[i] - times[j]);
    }
    sum += term;
  }
  return sum;
}

COAPT_FUNC std::vector<double> sample_times(const Table& reference) {
  auto times = reference.column("time");
  require(!times.empty(), "the reference has no rows");
  for (std::size_t i = 1; i < times.size(); ++i) {
    require(times[i - 1] < times[i], "the times of a reference must increase, but {} follows {}", times[i],
            times[i - 1]);
  }
  return times;
}

}  // namespace detail

COAPT_FUNC double relative_error(const Table& run, const Table& reference, const std::vector<std::string>& columns,
                                 double from) {
  const auto times = run.column("time");
  const auto samples = detail::sample_times(reference);
  const double start = std::max(from, samples.front());
  const auto counts = [&](double time) { return detail::within(time, start, samples.back()); };
  require(std::ranges::any_of(times, counts), "the run has no step between t = {:g} and t = {:g}", start,
          samples.back());
  double difference = 0;
  double size = 0;
  for (const auto& name : columns) {
    const auto values = run.column(name);
    const auto expected = reference.column(name);
    for (std::size_t row = 0; row < times.size(); ++row) {
      if (counts(times[row])) {
        const double exact = detail::interpolate(samples, expected, times[row]);
        difference += (values[row] - exact) * (values[row] - exact);
        size += exact * exact;
      }
    }
  }
  require(size > 0, "the reference is zero wherever it is compared, so no error is relative to it");
  return std::sqrt(difference / size);
}

COAPT_FUNC std::vector<double> between(const Table& table, std::string_view column, double from, double to) {
  const auto times = table.column("time");
  std::vector<double> result;
  for (std::size_t row = 0; const double value : table.column(column)) {
    if (detail::within(times[row++], from, to)) {
      result.push_back(value);
    }
  }
  require(!result.empty(), "the table has no row between t = {:g} and t = {:g}", from, to);
  return result;
}

COAPT_FUNC double mean(const Table& table, std::string_view column, double from, double to) {
  const std::vector<double> values = between(table, column, from, to);
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

COAPT_FUNC double integral(const Table& table, std::string_view column, double start) {
  const auto times = table.column("time");
  double sum = 0;
  for (std::size_t row = 0; const double value : table.column(column)) {
    const double end = std::max(start, times[row++]);
    sum += (end - std::exchange(start, end)) * value;
  }
  return sum;
}

}  // namespace coapt::post
