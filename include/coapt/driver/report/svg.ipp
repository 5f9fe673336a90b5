// The bodies of what svg.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/driver/report/svg.hpp"

namespace coapt::driver::detail {

COAPT_FUNC void Extent::include(double value) {
  low = std::min(low, value);
  high = std::max(high, value);
}

COAPT_FUNC Extent Extent::padded(double share) const {
  if (low > high) {
    return {0, 1};
  }
  const double size = std::max(std::abs(low), std::abs(high));
  if (size < 1e-200) {
    return {-1, 1};
  }
  const double margin = length() > 1e-9 * size ? share * length() : size / 10;
  return {low - margin, high + margin};
}

COAPT_FUNC std::string path_data(const std::vector<Point>& points) {
  std::string data;
  for (const Point& point : points) {
    data += fmt::format("{}{:.1f} {:.1f}", data.empty() ? 'M' : 'L', point[0], point[1]);
  }
  return data;
}

COAPT_FUNC std::string label(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor, escape(text));
}

COAPT_FUNC std::vector<Tick> ticks(const Extent& extent, double count) {
  const double rough = extent.length() / count;
  if (!std::isnormal(rough) || rough < 0) {
    return {};
  }
  int exponent = static_cast<int>(std::floor(std::log10(rough)));
  double multiple = 1;
  for (const double candidate : {2, 5, 10}) {
    multiple = rough > std::sqrt(multiple * candidate) * std::pow(10.0, exponent) ? candidate : multiple;
  }
  const double spacing = multiple * std::pow(10.0, exponent);
  exponent += multiple == 10 ? 1 : 0;
  const int magnitude = static_cast<int>(std::floor(std::log10(std::max(-extent.low, extent.high))));
  std::vector<Tick> result;
  for (auto i = std::llround(std::ceil(extent.low / spacing - 1e-6)); i <= extent.high / spacing + 1e-6; ++i) {
    const double value = static_cast<double>(i) * spacing;
    const bool plain = magnitude >= -3 && magnitude <= 4;
    const int decimals = std::max(0, plain ? -exponent : magnitude - exponent);
    std::string text =
        plain ? fmt::format("{:.{}f}", std::abs(value), decimals)
              : fmt::format("{:.{}f}e{}", std::abs(value) / std::pow(10.0, magnitude), decimals, magnitude);
    result.push_back({value, i == 0 ? "0" : (i < 0 ? "\u2212" : "") + text});
  }
  return result;
}

COAPT_FUNC std::string with_axes(const View& view, const AxisNames& names, std::string_view content) {
  std::string grid;
  std::string labels = label(view.width / 2, view.height + 38, "middle", names.x);
  for (const auto& [value, text] : ticks(view.x, std::max(3.0, view.width / 75))) {
    const double x = view.pixel(value, 0)[0];
    grid += path_data({{x, 0}, {x, view.height}});
    labels += label(x, view.height + 18, "middle", text);
  }
  double margin = 44;
  for (const auto& [value, text] : ticks(view.y, std::max(3.0, view.height / 45))) {
    const double y = view.pixel(0, value)[1];
    grid += path_data({{0, y}, {view.width, y}});
    labels += label(-8, y + 4, "end", text);
    margin = std::max(margin, 10 + 8.0 * static_cast<double>(text.size()));
  }
  const auto upright = [&](double x, const std::string& text) {
    return fmt::format(R"svg(<g transform="rotate(-90)">{}</g>)svg", label(-view.height / 2, x, "middle", text));
  };
  labels += upright(-margin - 4, names.y);
  margin += 20;
  if (!names.right.empty()) {
    const View right{view.x, names.right_extent, view.width, view.height};
    labels += R"(<g class="flow">)" + upright(view.width + 62, names.right);
    for (const auto& [value, text] : ticks(right.y, std::max(3.0, view.height / 45))) {
      labels += label(view.width + 8, right.pixel(0, value)[1] + 4, "start", text);
    }
    labels += "</g>";
  }
  return fmt::format(R"(<svg viewBox="{:.0f} -8 {:.0f} {:.0f}"><path class="grid" d="{}"/>)"
                     R"(<rect class="frame" width="{:.1f}" height="{:.1f}"/>{}{}</svg>)",
                     -margin, view.width + margin + (names.right.empty() ? 16 : 70), view.height + 52, grid, view.width,
                     view.height, labels, content);
}

COAPT_FUNC std::string color_bar(const ColorScale& scale, const Scale& shown) {
  constexpr int width = 360;
  constexpr int bands = 90;
  std::string content;
  for (int band = 0; band < bands; ++band) {
    content += fmt::format(R"(<rect x="{}" width="{}" height="12" fill="{}"/>)", band * width / bands, width / bands,
                           scale.css((band + 0.5) / bands));
  }
  for (const auto& [value, text] : ticks({shown.factor * scale.low, shown.factor * scale.high}, 5)) {
    const double x = width * scale.fraction(value / shown.factor);
    content += fmt::format(R"(<path class="frame" d="M{:.1f} 12v4"/>)", x) + label(x, 30, "middle", text);
  }
  content += label(width + 14, 11, "start", shown.unit);
  return fmt::format(R"(<svg class="bar" viewBox="-24 0 {} 34" shape-rendering="crispEdges">{}</svg>)", width + 104,
                     content);
}

}  // namespace coapt::driver::detail
