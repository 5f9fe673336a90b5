// Plots a column of the history over its references.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/driver/report/svg.hpp"
#include "coapt/driver/run/record.hpp"

namespace coapt::driver::detail {

/// At most about `limit` of the points. Each stretch keeps its lowest and its highest, so that no peak is lost.
inline std::vector<Point> thin_out(const std::vector<Point>& points, std::ptrdiff_t limit) {
  if (std::ssize(points) <= limit) {
    return points;
  }
  std::vector<Point> kept{points.front()};
  const auto edge = [&](std::ptrdiff_t k) { return points.begin() + std::ssize(points) * k / (limit / 2); };
  for (std::ptrdiff_t k = 0; k < limit / 2; ++k) {
    const auto [low, high] =
        std::minmax_element(edge(k), edge(k + 1), [](const Point& a, const Point& b) { return a[1] < b[1]; });
    kept.push_back(*std::min(low, high));
    kept.push_back(*std::max(low, high));
  }
  kept.push_back(points.back());
  return kept;
}

struct Curve {
  std::string name;
  std::string_view style;  ///< SVG attributes
  std::vector<Point> points;
  bool right = false;  ///< whether it has the second axis
};

inline std::string in_words(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

inline std::vector<Point> curve_points(const Units& units, const post::Table& table, const std::string& column,
                                       double until = HUGE_VAL) {
  const double factor = scale_of(units, column).factor;
  const auto times = table.column("time");
  const auto values = table.column(column);
  std::vector<Point> points;
  for (std::size_t i = 0; i < times.size() && post::detail::within(times[i], -HUGE_VAL, until); ++i) {
    points.push_back({times[i], factor * values[i]});
  }
  return thin_out(points, 1600);
}

/// The references come first, broad and pale, so that the run stays visible where it agrees with them.
inline std::vector<Curve> curves_of(const Record& record, const std::string& column, double end) {
  constexpr std::array<std::string_view, 3> styles{R"(stroke="#f2b063" stroke-width="5")",
                                                   R"(stroke="#8fd0b5" stroke-width="5")",
                                                   R"(stroke="#d3aee0" stroke-width="5")"};
  std::vector<Curve> curves;
  const auto add = [&](const std::string& label, const post::Table& table) {
    if (table.has(column)) {
      curves.push_back(
          {label, styles[curves.size() % styles.size()], curve_points(record.about.units, table, column, end)});
    }
  };
  std::ranges::for_each(record.comparisons, [&](const Comparison& one) { add(one.label, one.reference); });
  std::ranges::for_each(record.others, [&](const OtherRun& one) { add(one.label, one.history); });
  std::erase_if(curves, [](const Curve& curve) { return curve.points.empty(); });
  curves.push_back({"this run", R"(stroke="#17458f" stroke-width="1.8")",
                    curve_points(record.about.units, record.history, column, end)});
  return curves;
}

/// One curve alone has no legend.
inline std::string chart(const std::string& title, AxisNames names, const std::vector<Curve>& curves,
                         double width = 480) {
  View view{.width = width, .height = width > 480 ? 290.0 : 230.0};
  for (const auto& curve : curves) {
    for (const auto& [time, value] : curve.points) {
      view.x.include(time);
      (curve.right ? names.right_extent : view.y).include(value);
    }
  }
  if (view.x.low > 0 && view.x.low <= view.x.length()) {
    view.x.low = 0;
  }
  view.x = view.x.padded(0);
  view.y = view.y.padded(0.06);
  names.right_extent = names.right_extent.padded(0.06);
  const View second{view.x, names.right_extent, view.width, view.height};
  std::string lines;
  std::string legend;
  for (auto [name, style, points, right] : curves) {
    for (Point& point : points) {
      point = (right ? second : view).pixel(point[0], point[1]);
    }
    // The empty stroke at the end makes a lone point show as a dot.
    lines += fmt::format(R"(<path {} d="{}h0"/>)", style, path_data(points));
    legend.insert(
        0, fmt::format(R"(<span><svg viewBox="0 0 24 10"><path {} d="M3 5h18"/></svg>{}</span>)", style, escape(name)));
  }
  return fmt::format("<figure><figcaption><b>{}</b>{}</figcaption>{}</figure>\n", escape(title),
                     curves.size() > 1 ? legend : "", with_axes(view, names, lines));
}

inline AxisNames axes_of(const Units& units, const std::string& column) {
  return {scale_of(units, "time").titled("time"), scale_of(units, column).unit};
}

/// The whole history, which must have a row. The first column compared also gets a close-up, if its reference ends
/// early.
inline std::string charts(const Record& record, const std::string& column) {
  const auto times = record.history.column("time");
  std::string html = chart(column, axes_of(record.about.units, column), curves_of(record, column, times.back()));
  if (!record.comparisons.empty() && record.comparisons[0].columns[0] == column) {
    const double end = record.comparisons[0].reference.column("time").back();
    if (end > times.front() && end < times.back() / 4) {
      html += chart(fmt::format("{}, up to t = {:g}", column, end), axes_of(record.about.units, column),
                    curves_of(record, column, end));
    }
  }
  return html;
}

/// The two pressures over the flow, and a valve's pressure drop with and without the bare duct's.
inline std::string overview(const Record& record) {
  const Units& units = record.about.units;
  std::string html;
  const auto curve = [&](const post::Table& table, const std::string& column, std::string_view style) {
    return Curve{in_words(column), style, curve_points(units, table, column)};
  };
  if (record.overview && record.history.rows() > 1) {
    const auto& [pressures, flow] = *record.overview;
    std::vector curves{curve(record.history, flow, R"(stroke="#2a9d8f" stroke-width="2.2")"),
                       curve(record.history, pressures[1], R"(stroke="#17458f" stroke-width="1.8")"),
                       curve(record.history, pressures[0], R"(stroke="#b40426" stroke-width="1.8")")};
    curves[0].right = true;
    html += chart("Pressures and flow",
                  {scale_of(units, "time").titled("time"), scale_of(units, "pressure").titled("pressure"),
                   scale_of(units, flow).titled("flow")},
                  curves, 940);
  }
  if (record.valve && record.valve->drops.rows() > 1) {
    const post::Table& drops = record.valve->drops;
    html += chart("The drop between the taps, while the flow is forward",
                  {scale_of(units, "time").titled("time"), scale_of(units, "pressure").titled("pressure drop")},
                  {curve(drops, "bare_pressure_drop", R"(stroke="#9aa4b2" stroke-width="1.8")"),
                   curve(drops, "pressure_drop", R"(stroke="#f2a03d" stroke-width="1.8")"),
                   curve(drops, "net_pressure_drop", R"(stroke="#17458f" stroke-width="2.2")")},
                  994) +
            "<p class=\"note\">The bare drop is that of the same flow through the same duct without the valve: the "
            "inertia of the fluid between the taps, and the duct's own loss. The net drop is the rest.</p>";
  }
  return html.empty() ? "" : fmt::format("<section class=\"overview\">{}</section>\n", html);
}

}  // namespace coapt::driver::detail
