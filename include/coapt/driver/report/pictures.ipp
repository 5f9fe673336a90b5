// The bodies of what pictures.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "coapt/driver/report/framing.hpp"
#include "coapt/driver/report/pictures.hpp"
#include "coapt/driver/report/raster.hpp"
#include "coapt/driver/report/streamlines.hpp"

namespace coapt::driver::detail {

/// Path data for the edges of every cell.
inline std::string outline(const post::Snapshot& solid, const View& view) {
  std::string data;
  const int corners = solid.nodes_per_cell;
  for (std::size_t first = 0; first < solid.connectivity.size(); first += corners) {
    std::vector<Point> cell(corners);
    for (int i = 0; i < corners; ++i) {
      const auto& point = solid.points[solid.connectivity[first + i]];
      cell[i] = view.pixel(point[0], point[1]);
    }
    data += path_data(cell) + (corners == 2 ? "" : "z");
  }
  return data;
}

COAPT_FUNC std::string embedded(const io::detail::Image& image) {
  return fmt::format(R"(<image width="{}" height="{}" href="data:image/png;base64,{}"/>)", image.width, image.height,
                     io::detail::base64(io::detail::encode_png(image)));
}

using Reading = std::function<double(const Sample&)>;

inline std::string colored(const Raster& raster, const Reading& quantity, const ColorScale& scale) {
  constexpr int levels = 96;
  io::detail::Image image{.width = raster.width(), .height = raster.height()};
  for (int level = 0; level < levels; ++level) {
    image.palette.push_back(scale.color(level / (levels - 1.0)));
  }
  image.palette.push_back({255, 255, 255});
  for (const Sample& sample : raster.samples()) {
    image.pixels.push_back(sample.coverage > 0 ? std::lround((levels - 1) * scale.fraction(quantity(sample))) : levels);
  }
  return embedded(image);
}

inline std::string streamline_paths(const Raster& raster, double still) {
  const double spacing = std::clamp(std::min(raster.width(), raster.height()) / 13.0, 14.0, 26.0);
  const Streamlines streamlines(raster, spacing, still);
  std::string data;
  for (const auto& line : streamlines.lines()) {
    const Point& tip = line[line.size() / 2];
    const Point& tail = line[line.size() / 2 - 2];
    const Point back{tail[0] - tip[0], tail[1] - tip[1]};
    const auto barb = [&](double side) { return Point{tail[0] - side * back[1], tail[1] + side * back[0]}; };
    data += path_data(line) + path_data({barb(0.55), tip, barb(-0.55)});
  }
  return fmt::format(R"(<path class="stream" d="{}"/>)", data);
}

/// A thinned sample, in which every frame counts by area.
inline std::vector<double> values_of(const std::vector<Raster>& rasters, const Reading& quantity) {
  std::vector<double> values;
  for (const Raster& raster : rasters) {
    for (std::size_t i = 0; i < raster.samples().size(); i += 7) {
      if (raster.samples()[i].coverage > 0 && std::isfinite(quantity(raster.samples()[i]))) {
        values.push_back(quantity(raster.samples()[i]));
      }
    }
  }
  return values;
}

COAPT_FUNC std::string moment(const Record& record, double time) {
  return "<i>t</i> = " + scale_of(record.about.units, "time").text(time, 4);
}

COAPT_FUNC std::string panel(std::string_view caption, const post::Snapshot& solid, const View& view,
                             std::string_view content) {
  return fmt::format(R"(<figure><figcaption><b>{0}</b></figcaption><svg viewBox="0 0 {1} {2}">{3})"
                     R"(<path class="halo" d="{4}"/><path class="solid" d="{4}"/></svg></figure>)"
                     "\n",
                     caption, view.width, view.height, content, outline(solid, view));
}

COAPT_FUNC std::string gallery(std::string_view heading, const ColorScale& scale, const Scale& shown, int columns,
                               std::string_view figures, std::string_view note) {
  return fmt::format(R"(<section><div class="head"><h2>{}</h2>{}</div><div class="columns-{}">{}</div>)"
                     "<p class=\"note\">{}</p></section>\n",
                     heading, color_bar(scale, shown), columns, figures, note);
}

inline std::string slice_note(const Plane& plane) {
  const auto direction = [](Triple axis) {
    std::ranges::for_each(axis, [](double& part) { part = std::round(100 * part) / 100 + 0.0; });
    return fmt::format("({:g}, {:g}, {:g})", axis[0], axis[1], axis[2]);
  };
  return fmt::format(
      "A slice through the middle, with {} to the right and {} upward. The lines follow the velocity within it.",
      direction(plane.axes[0]), direction(plane.axes[1]));
}

/// The box that the program chose, or else that view.
inline View focused(const Record& record, const View& view) {
  const auto& box = record.focus;
  return box ? View{.x = {(*box)[0], (*box)[2]}, .y = {(*box)[1], (*box)[3]}} : view;
}

COAPT_FUNC std::string flow_pictures(const Record& record) {
  const auto frames = distinct_frames(record.flow, record.history, 6, record.moments);
  const View domain = bounds(record.flow, &Frame::fluid);
  const auto drawable = [](const Frame* frame) { return is_planar_flow(frame->fluid); };
  if (frames.empty() || !std::ranges::all_of(frames, drawable) ||
      !std::isnormal(domain.x.length() * domain.y.length())) {
    return "";
  }
  View view = focused(record, cropped(domain, bounds(record.poses, &Frame::solid)));
  const bool wide = view.x.length() > 1.8 * view.y.length();
  view = fitted(view, wide ? 780 : 510, 680);
  std::vector<Raster> rasters;
  rasters.reserve(frames.size());
  for (const Frame* frame : frames) {
    rasters.emplace_back(frame->fluid, view);
  }
  const ColorScale speed = magnitude_scale(values_of(rasters, &Sample::whole_speed));
  const ColorScale pressure = signed_scale(values_of(rasters, &Sample::pressure));
  std::string speeds;
  std::string pressures;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    speeds += panel(moment(record, frames[i]->time), frames[i]->solid, view,
                    colored(rasters[i], &Sample::whole_speed, speed) + streamline_paths(rasters[i], 1e-3 * speed.high));
    pressures += panel(moment(record, frames[i]->time), frames[i]->solid, view,
                       colored(rasters[i], &Sample::pressure, pressure));
  }
  const Units& units = record.about.units;
  const Scale length = scale_of(units, "x");
  const bool whole = view.x.length() == domain.x.length() && view.y.length() == domain.y.length();
  const std::string note =
      (record.plane
           ? slice_note(*record.plane)
           : fmt::format("{} {:.3g} \u2264 <i>x</i> \u2264 {}, {:.3g} \u2264 <i>y</i> \u2264 {}.",
                         whole ? "The whole domain:" : "Part of the domain:", length.factor * view.x.low,
                         length.text(view.x.high, 3), length.factor * view.y.low, length.text(view.y.high, 3))) +
      " Values beyond the bar take the colour of its end.";
  return gallery("Speed and streamlines", speed, scale_of(units, "speed"), wide ? 2 : 3, speeds, note) +
         gallery("Pressure", pressure, scale_of(units, "pressure"), wide ? 2 : 3, pressures, note);
}

COAPT_FUNC std::string strobe(const Record& record) {
  const auto& poses = record.poses.frames();
  View view = focused(record, bounds(record.poses, &Frame::solid));
  const double size = std::max(view.x.length(), view.y.length());
  if (poses.size() < 2 || !(std::isnormal(size) && size > 0)) {
    return "";
  }
  const auto widen = [&](const Extent& extent, double least) {
    const double half = std::max(extent.length() + 0.12 * size, least) / 2;
    return Extent{extent.middle() - half, extent.middle() + half};
  };
  // Beside an even number of charts it stands two rows tall, which leaves no hole in their grid.
  const bool tall = record.history.names().size() % 2 == 1;
  view.width = 480;
  view.height = tall ? 500 : 300;
  view.y = widen(view.y, widen(view.x, 0).length() * view.height / view.width);
  view.x = widen(view.x, view.y.length() * view.width / view.height);
  const ColorScale scale{.map = plasma, .low = poses.front().time, .high = poses.back().time, .last = 0.85};
  std::string paths;
  for (const Frame& pose : poses) {
    paths += fmt::format(R"(<path stroke="{}" stroke-width="1.4" d="{}"/>)", scale.css(scale.fraction(pose.time)),
                         outline(pose.solid, view));
  }
  if (record.focus) {
    paths = fmt::format(
        R"svg(<g clip-path="url(#focus)"><clipPath id="focus"><rect width="{}" height="{}"/></clipPath>{}</g>)svg",
        view.width, view.height, paths);
  }
  const Scale length = scale_of(record.about.units, "x");
  for (Extent* extent : {&view.x, &view.y}) {
    *extent = {length.factor * extent->low, length.factor * extent->high};
  }
  return fmt::format(R"(<figure class="{}"><figcaption><b>The structure</b><span>coloured by time</span></figcaption>)"
                     "{}{}</figure>\n",
                     tall ? "strobe tall" : "strobe", with_axes(view, {length.titled("x"), length.titled("y")}, paths),
                     color_bar(scale, scale_of(record.about.units, "time")));
}

}  // namespace coapt::driver::detail
