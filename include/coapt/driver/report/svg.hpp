// The pieces that charts and pictures share: paths, ticks, axes and colour bars.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/driver/report/colors.hpp"
#include "coapt/driver/report/scales.hpp"
#include "coapt/io/text.hpp"

namespace coapt::driver::detail {

using io::detail::escape;
using Point = std::array<double, 2>;

struct Extent {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  [[nodiscard]] double length() const { return high - low; }
  [[nodiscard]] double middle() const { return (low + high) / 2; }

  void include(double value);

  /// With a margin on both sides, and with a length even if it held one value or none.
  [[nodiscard]] Extent padded(double share) const;
};

/// A rectangle of the plane, and the size in pixels at which it is drawn.
struct View {
  Extent x;
  Extent y;
  double width = 0;
  double height = 0;

  [[nodiscard]] Point pixel(double at_x, double at_y) const {
    return {(at_x - x.low) / x.length() * width, (y.high - at_y) / y.length() * height};
  }
};

/// The `d` attribute of a line through points.
std::string path_data(const std::vector<Point>& points);

std::string label(double x, double y, std::string_view anchor, std::string_view text);

struct Tick {
  double value = 0;
  std::string text;
};

/// About `count` multiples of 1, 2 or 5 times a power of ten, each with just the digits that tell it from the next.
std::vector<Tick> ticks(const Extent& extent, double count);

struct AxisNames {
  std::string x;
  std::string y{};
  std::string right{};  ///< of a second vertical axis, if there is one
  Extent right_extent{};
};

/// A figure with `content` drawn in the pixels of `view`, over a grid with labelled axes.
std::string with_axes(const View& view, const AxisNames& names, std::string_view content);

/// The colours stand for the run's own numbers, and the labels are in the `shown` unit.
std::string color_bar(const ColorScale& scale, const Scale& shown);

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/report/svg.ipp"
#endif
