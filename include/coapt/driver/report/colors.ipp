// The bodies of what colors.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/driver/report/colors.hpp"

namespace coapt::driver::detail {

inline constexpr ColorMap cool_warm{0x3b4cc0, 0x6282ea, 0x8db0fe, 0xb8d0f9, 0xdddddd,
                                    0xf5c4ad, 0xf49a7b, 0xde604d, 0xb40426};

COAPT_FUNC double ColorScale::fraction(double value) const {
  const double share = (value - low) / (high - low);
  return share > 0 ? std::min(share, 1.0) : 0;
}

COAPT_FUNC io::detail::Rgb ColorScale::color(double fraction) const {
  const double place = std::lerp(first, last, fraction) * static_cast<double>(map.size() - 1);
  const auto below = std::min(static_cast<std::size_t>(place), map.size() - 2);
  const auto channel = [&](int shift) {
    const double mixed = std::lerp(map[below] >> shift & 255, map[below + 1] >> shift & 255, place - below);
    return static_cast<std::uint8_t>(std::lround(mixed));
  };
  return {channel(16), channel(8), channel(0)};
}

COAPT_FUNC std::string ColorScale::css(double fraction) const {
  const io::detail::Rgb rgb = color(fraction);
  return fmt::format("#{:02x}{:02x}{:02x}", rgb[0], rgb[1], rgb[2]);
}

/// The value that the given share of `values` lies below.
inline double quantile(std::vector<double>& values, double share) {
  if (values.empty()) {
    return 0;
  }
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

COAPT_FUNC ColorScale magnitude_scale(std::vector<double> values) {
  const double high = quantile(values, 0.995);
  return {.map = viridis, .low = 0, .high = high > 0 ? high : 1};
}

COAPT_FUNC ColorScale signed_scale(std::vector<double> values) {
  double low = quantile(values, 0.01);
  double high = quantile(values, 0.99);
  if (!(high - low > 1e-9 * std::abs(high))) {
    const double margin = high == 0 ? 1 : std::abs(high) / 10;
    low -= margin;
    high += margin;
  }
  const double reach = std::max(std::abs(low), std::abs(high));
  if (high - low < reach / 2) {
    return {.map = cool_warm, .low = low, .high = high};
  }
  return {.map = cool_warm, .low = low, .high = high, .first = (1 + low / reach) / 2, .last = (1 + high / reach) / 2};
}

}  // namespace coapt::driver::detail
