// Traces evenly spaced streamlines through a sampled flow.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/driver/report/raster.hpp"

namespace coapt::driver::detail {

/// After Jobard and Lefer: a line starts where no other is within `spacing`, and ends when it comes much closer to one.
/// All lengths are in pixels.
class Streamlines {
 public:
  /// Fluid slower than `still` has no direction worth drawing.
  Streamlines(const Raster& raster, double spacing, double still)
      : raster_(&raster), spacing_(spacing), still_(still), clearance_(raster.samples().size(), HUGE_VAL) {
    for (const Point& seed : seeds()) {
      if (clearance(seed) >= spacing) {
        add_line(seed);
      }
    }
    raster_ = nullptr;
  }

  /// Each runs with the flow.
  [[nodiscard]] const std::vector<std::vector<Point>>& lines() const { return lines_; }

 private:
  static constexpr double step = 3;

  /// The fastest fluid comes first, so that the main stream gets the unbroken lines.
  [[nodiscard]] std::vector<Point> seeds() const {
    const int stride = std::max(1, static_cast<int>(spacing_ / 4));
    std::vector<std::pair<double, Point>> ranked;
    for (int y = stride; y < raster_->height(); y += stride) {
      for (int x = stride; x < raster_->width(); x += stride) {
        const Point point{x + 0.5, y + 0.5};
        if (heading(point, 1)) {
          ranked.emplace_back(-raster_->at(point).speed(), point);
        }
      }
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<Point> points(ranked.size());
    std::ranges::transform(ranked, points.begin(), [](const auto& entry) { return entry.second; });
    return points;
  }

  [[nodiscard]] std::optional<Point> heading(const Point& point, double length) const {
    const Sample sample = raster_->at(point);
    if (sample.coverage < 0.99 || !(sample.speed() > still_) || !std::isfinite(sample.speed())) {
      return std::nullopt;
    }
    return Point{length * sample.u / sample.speed(), -length * sample.v / sample.speed()};
  }

  [[nodiscard]] double clearance(const Point& point) const {
    return clearance_[static_cast<int>(point[1]) * raster_->width() + static_cast<int>(point[0])];
  }

  /// The midpoint rule from `seed`, until the line leaves the fluid or nears another, itself or its other half.
  [[nodiscard]] std::vector<Point> follow(const Point& seed, double sense, const std::vector<Point>& other_half) const {
    const int recent = static_cast<int>(spacing_ / step) + 2;
    const auto nears = [&](const Point& point, auto begin, auto end) {
      return std::any_of(begin, end, [&](const Point& earlier) {
        const Point gap{earlier[0] - point[0], earlier[1] - point[1]};
        return gap[0] * gap[0] + gap[1] * gap[1] < spacing_ * spacing_ / 16;
      });
    };
    std::vector<Point> line{seed};
    while (true) {
      const Point here = line.back();
      const auto half = heading(here, sense * step / 2);
      const auto full = half ? heading({here[0] + (*half)[0], here[1] + (*half)[1]}, sense * step) : std::nullopt;
      if (!full || (*half)[0] * (*full)[0] + (*half)[1] * (*full)[1] < step * step / 4) {
        return line;
      }
      const Point next{here[0] + (*full)[0], here[1] + (*full)[1]};
      const bool loops = std::ssize(line) > recent && nears(next, line.begin(), line.end() - recent);
      const bool meets = std::ssize(other_half) > recent && nears(next, other_half.begin() + recent, other_half.end());
      if (!heading(next, 1) || clearance(next) < 0.35 * spacing_ || loops || meets) {
        return line;
      }
      line.push_back(next);
    }
  }

  void add_line(const Point& seed) {
    const auto ahead = follow(seed, 1, {});
    auto line = follow(seed, -1, ahead);
    std::ranges::reverse(line);
    line.insert(line.end(), ahead.begin() + 1, ahead.end());
    if (static_cast<double>(line.size()) * step < 2.5 * spacing_) {
      return;
    }
    const int reach = static_cast<int>(spacing_) + 1;
    for (const Point& point : line) {
      const int column = static_cast<int>(point[0]);
      const int row = static_cast<int>(point[1]);
      for (int y = std::max(0, row - reach); y < std::min(raster_->height(), row + reach + 1); ++y) {
        for (int x = std::max(0, column - reach); x < std::min(raster_->width(), column + reach + 1); ++x) {
          double& distance = clearance_[y * raster_->width() + x];
          distance = std::min(distance, std::sqrt((x - column) * (x - column) + (y - row) * (y - row)));
        }
      }
    }
    lines_.push_back(std::move(line));
  }

  const Raster* raster_;  ///< only during construction
  double spacing_;
  double still_;
  std::vector<double> clearance_;  ///< from each pixel to the nearest line
  std::vector<std::vector<Point>> lines_;
};

}  // namespace coapt::driver::detail
