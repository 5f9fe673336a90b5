// Colour maps, and the scales that tie them to values.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "coapt/io/png.hpp"

namespace coapt::driver::detail {

/// Equally spaced colours as 0xRRGGBB.
using ColorMap = std::array<std::uint32_t, 9>;

/// Samples of the perceptually uniform maps of van der Walt and Smith (CC0), and of Moreland's diverging one.
inline constexpr ColorMap viridis{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                  0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
inline constexpr ColorMap plasma{0x0d0887, 0x4c02a1, 0x7e03a8, 0xaa2395, 0xcc4778,
                                 0xe66c5c, 0xf89540, 0xfdc527, 0xf0f921};

/// Takes the values from `low` to `high` to the stretch of the map from `first` to `last`.
struct ColorScale {
  ColorMap map = viridis;
  double low = 0;
  double high = 1;
  double first = 0;
  double last = 1;

  /// From 0 at `low` to 1 at `high`, and constant beyond.
  [[nodiscard]] double fraction(double value) const;

  [[nodiscard]] io::detail::Rgb color(double fraction) const;
  [[nodiscard]] std::string css(double fraction) const;
};

/// The scales leave out the extremes, or the singular pressure in one corner would take all the colours.
ColorScale magnitude_scale(std::vector<double> values);

/// Grey means zero, unless the values are all far from it.
ColorScale signed_scale(std::vector<double> values);

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/report/colors.ipp"
#endif
