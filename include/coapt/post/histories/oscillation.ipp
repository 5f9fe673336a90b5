// The bodies of what oscillation.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/post/histories/oscillation.hpp"

namespace coapt::post {

COAPT_FUNC std::optional<Oscillation> oscillation(const Table& table, std::string_view column, double from) {
  const std::vector<double> times = table.column("time");
  const std::vector<double> values = table.column(column);
  const auto first = std::ranges::lower_bound(times, from) - times.begin();
  if (first == std::ssize(times)) {
    return std::nullopt;
  }
  const auto [low, high] = std::minmax_element(values.begin() + first, values.end());
  Oscillation result{(*high + *low) / 2, (*high - *low) / 2};
  std::vector<double> rises;
  bool fallen = false;
  for (auto k = first; k < std::ssize(times); ++k) {
    if (fallen && values[k] >= result.mean) {
      rises.push_back(std::lerp(times[k - 1], times[k], (result.mean - values[k - 1]) / (values[k] - values[k - 1])));
    }
    fallen = values[k] < result.mean - (fallen ? 0 : result.amplitude / 2);
  }
  if (rises.size() < 2) {
    return std::nullopt;
  }
  result.frequency = static_cast<double>(rises.size() - 1) / (rises.back() - rises.front());
  return result;
}

}  // namespace coapt::post
