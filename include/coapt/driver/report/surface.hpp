// The pictures of a surface in 3D, shaded: a structure coloured by its stress or displacement, or a wall by its shear.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "coapt/driver/report/framing.hpp"
#include "coapt/driver/report/pictures.hpp"
#include "coapt/driver/report/raster.hpp"

namespace coapt::driver::detail {

/// Looks at the origin from a direction. Angles are in radians.
struct Camera {
  double azimuth = 0;
  double elevation = 0;
  Triple up{0, 0, 1};  ///< of unit length

  /// To the right, upward and towards the eye.
  [[nodiscard]] Triple operator()(const Triple& given) const {
    // The shortest turn that takes `up` to z, or half a turn about x if it points the other way.
    const double side = up[2] < 0 ? -1 : 1;
    const double height = up[0] * given[0] + up[1] * given[1] + up[2] * given[2];
    const double shift = (height + side * given[2]) / (1 + side * up[2]);
    const Triple x{given[0] - shift * up[0], side * (given[1] - shift * up[1]), height};
    const double forward = x[0] * std::cos(azimuth) + x[1] * std::sin(azimuth);
    return {x[1] * std::cos(azimuth) - x[0] * std::sin(azimuth),
            x[2] * std::cos(elevation) - forward * std::sin(elevation),
            forward * std::cos(elevation) + x[2] * std::sin(elevation)};
  }
};

/// Draws triangles, each pixel from the nearest one. Its palette has several shades of each colour.
class Canvas {
 public:
  Canvas(const View& view, const ColorScale& scale)
      : view_(view), image_{.width = static_cast<int>(view.width), .height = static_cast<int>(view.height)} {
    for (int k = 0; k < levels * shades; ++k) {
      const int level = k / shades;
      io::detail::Rgb rgb = scale.color(level / (levels - 1.0));
      std::ranges::for_each(
          rgb, [&](auto& channel) { channel = std::lround(channel * (0.55 + 0.45 * (k % shades) / (shades - 1))); });
      image_.palette.push_back(rgb);
    }
    image_.palette.push_back({255, 255, 255});
    image_.pixels.assign(static_cast<std::size_t>(image_.width) * image_.height, levels * shades);
    depths_.assign(image_.pixels.size(), -HUGE_VAL);
  }

  /// The corners are as a camera sees them, and `tints` are their fractions of the scale.
  void draw(const std::array<Triple, 3>& corners, const Triple& tints) {
    std::array<Point, 3> at{};
    std::ranges::transform(corners, at.begin(), [&](const Triple& x) { return view_.pixel(x[0], x[1]); });
    const int shade = static_cast<int>(std::lround((shades - 1) * light(corners)));
    for_each_pixel(at, image_.width, image_.height, [&](int pixel, const Triple& weights) {
      const double depth = weights[0] * corners[0][2] + weights[1] * corners[1][2] + weights[2] * corners[2][2];
      if (depth > depths_[pixel]) {
        depths_[pixel] = depth;
        const double tint = weights[0] * tints[0] + weights[1] * tints[1] + weights[2] * tints[2];
        image_.pixels[pixel] = shades * std::lround((levels - 1) * tint) + shade;
      }
    });
  }

  [[nodiscard]] const io::detail::Image& image() const { return image_; }

 private:
  static constexpr int levels = 21;
  static constexpr int shades = 12;

  /// From above the eye's left shoulder, on either side of the triangle.
  static double light(const std::array<Triple, 3>& x) {
    Triple n{};
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3;
      const int k = (i + 2) % 3;
      n[i] = (x[1][j] - x[0][j]) * (x[2][k] - x[0][k]) - (x[1][k] - x[0][k]) * (x[2][j] - x[0][j]);
    }
    const double size = std::hypot(n[0], n[1], n[2]);
    return size > 0 ? std::abs(-0.36 * n[0] + 0.48 * n[1] + 0.8 * n[2]) / size : 0;
  }

  View view_;
  io::detail::Image image_;
  std::vector<double> depths_;
};

/// At each node: the greater membrane stress if the snapshot has it, or else the size of the displacement.
inline std::vector<double> surface_values(const post::Snapshot& solid) {
  if (const post::NodalField* stress = find_field(solid, "major_stress", 1)) {
    return stress->values;
  }
  std::vector<double> sizes(solid.points.size());
  for (std::size_t k = 0;
       const post::NodalField* moved = k < sizes.size() ? find_field(solid, "displacement", 3) : nullptr; ++k) {
    sizes[k] = std::hypot(moved->values[3 * k], moved->values[3 * k + 1], moved->values[3 * k + 2]);
  }
  return sizes;
}

/// `names` go before the times in the captions.
inline std::string surface_panels(const Record& record, const std::vector<const Frame*>& frames, const Camera& camera,
                                  const ColorScale& scale, const std::string& field = "",
                                  const std::vector<std::string>& names = {}) {
  View view;
  for (const Frame* frame : frames) {
    for (const Triple& x : frame->solid.points) {
      view.x.include(camera(x)[0]);
      view.y.include(camera(x)[1]);
    }
  }
  const double size = std::max(view.x.length(), view.y.length());
  if (!std::isnormal(size)) {
    return "";
  }
  const double height = std::max(view.y.length(), size / 3) + size / 20;
  view = fitted({.x = {view.x.middle() - 0.525 * size, view.x.middle() + 0.525 * size},
                 .y = {view.y.middle() - height / 2, view.y.middle() + height / 2}},
                640, 640);
  std::string figures;
  for (std::size_t number = 0; const Frame* frame : frames) {
    const post::Snapshot& solid = frame->solid;
    const std::vector<double> values = field.empty() ? surface_values(solid) : find_field(solid, field, 1)->values;
    Canvas canvas(view, scale);
    for (std::size_t first = 0; first < solid.connectivity.size(); first += solid.nodes_per_cell) {
      for (int k = 2; k < solid.nodes_per_cell; ++k) {
        const std::array nodes{solid.connectivity[first], solid.connectivity[first + k - 1],
                               solid.connectivity[first + k]};
        canvas.draw(
            {camera(solid.points[nodes[0]]), camera(solid.points[nodes[1]]), camera(solid.points[nodes[2]])},
            {scale.fraction(values[nodes[0]]), scale.fraction(values[nodes[1]]), scale.fraction(values[nodes[2]])});
      }
    }
    figures += panel((names.empty() ? "" : names[number++] + ", ") + moment(record, frame->time), {}, view,
                     embedded(canvas.image()));
  }
  return figures;
}

/// The first frame, and then the valve open and shut or else two that differ most.
inline std::vector<const Frame*> surface_frames(const Record& record) {
  const std::vector<Frame>& all = record.surfaces.frames();
  std::vector<const Frame*> frames;
  if (record.valve && !all.empty()) {
    for (const auto time : {std::optional(record.valve->open), record.valve->shut}) {
      if (time) {
        frames.push_back(
            &*std::ranges::min_element(all, {}, [&](const Frame& one) { return std::abs(one.time - *time); }));
      }
    }
  } else {
    frames = distinct_frames(record.surfaces, record.history, record.moments.empty() ? 3 : 2, record.moments);
    if (frames.size() == 3 || (!frames.empty() && frames.front()->step == 0)) {
      frames.erase(frames.begin());
    }
  }
  if (!all.empty()) {
    frames.insert(frames.begin(), &all.front());
  }
  return frames;
}

inline std::string surface_pictures(const Record& record) {
  const std::vector<const Frame*> frames = surface_frames(record);
  if (frames.empty()) {
    return "";
  }
  std::vector<double> values;
  for (const Frame* frame : frames) {
    std::ranges::copy_if(surface_values(frame->solid), std::back_inserter(values),
                         [](double v) { return std::isfinite(v); });
  }
  ColorScale scale = magnitude_scale(values);
  scale.first = 0.3;  // shading needs some light
  const bool stressed = find_field(frames.front()->solid, "major_stress", 1) != nullptr;
  const Triple up = record.valve ? record.valve->axis : Triple{0, 0, 1};
  const auto names = record.valve ? std::vector<std::string>{"At rest", "Open", "Shut"} : std::vector<std::string>{};
  const std::string side = surface_panels(record, frames, {-1.0, 0.5, up}, scale, "", names);
  const std::string above = surface_panels(record, frames, {-std::acos(0.0), std::acos(0.0), up}, scale, "", names);
  return gallery(stressed ? "Greater membrane stress" : "Displacement", scale,
                 scale_of(record.about.units, stressed ? "stress" : "displacement"), frames.size() == 2 ? 2 : 3,
                 side + above,
                 record.valve ? "From the side, with the forward flow upward, and then along the axis from downstream."
                              : "From the side, with <i>z</i> upward, and then from above.");
}

inline std::string wall_pictures(const Record& record) {
  std::string html;
  for (const auto& [name, heading] :
       {std::pair{"tawss", "Wall shear stress, averaged over time"}, {"osi", "Oscillatory shear index"}}) {
    const post::NodalField* field = find_field(record.wall, name, 1);
    if (record.wall.dim != 3 || field == nullptr || record.history.rows() == 0 ||
        std::ranges::max(field->values) <= 0) {
      continue;
    }
    const Frame frame{.time = record.history.column("time").back(), .solid = record.wall};
    ColorScale scale = magnitude_scale(field->values);
    scale.first = 0.3;
    std::string figures;
    for (const double azimuth : {-1.0, 1.1, 3.2}) {
      figures += surface_panels(record, {&frame}, {azimuth, 0.3}, scale, name);
    }
    html += gallery(heading, scale, scale_of(record.about.units, name), 3, figures,
                    "From three sides, with <i>z</i> upward.");
  }
  return html;
}

}  // namespace coapt::driver::detail
