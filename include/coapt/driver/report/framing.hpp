// Chooses what the pictures show: which part of the domain, and which moments of the run.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/driver/report/album.hpp"
#include "coapt/driver/report/svg.hpp"
#include "coapt/post/histories/table.hpp"

namespace coapt::driver::detail {

/// The box around one part, fluid or solid, of all frames.
inline View bounds(const Album& album, post::Snapshot Frame::* part) {
  View view;
  for (const Frame& frame : album.frames()) {
    for (const auto& point : (frame.*part).points) {
      view.x.include(point[0]);
      view.y.include(point[1]);
    }
  }
  return view;
}

/// Gives the view the largest size, in whole pixels and true to shape, that fits.
inline View fitted(View view, double width, double height) {
  const double scale = std::min(width / view.x.length(), height / view.y.length());
  view.width = std::max(2.0, std::round(scale * view.x.length()));
  view.height = std::max(2.0, std::round(scale * view.y.length()));
  return view;
}

/// Cuts a long domain down to the stretch around the structure.
inline View cropped(View domain, const View& structure) {
  const auto crop = [](Extent& along, double across, const Extent& keep) {
    const double length = std::max(3 * across, keep.length() + across);
    if (keep.length() >= 0 && along.length() > 1.1 * length) {
      const double start = std::clamp(keep.middle() - 0.4 * length, along.low, along.high - length);
      along = {std::min(start, std::max(along.low, keep.low)),
               std::max(start + length, std::min(along.high, keep.high))};
    }
  };
  crop(domain.x, domain.y.length(), structure.x);
  crop(domain.y, domain.x.length(), structure.y);
  return domain;
}

/// Up to `count` frames, in order, that differ most in their rows of the history, starting from those nearest to the
/// `moments` or else from the last. Equal intervals would show one phase of a periodic flow again and again, and miss a
/// short transient.
inline std::vector<const Frame*> distinct_frames(const Album& album, const post::Table& history, std::size_t count,
                                                 const std::vector<double>& moments) {
  std::vector<const Frame*> frames;
  for (const Frame& frame : album.frames()) {
    if (frame.step > 0 || album.frames().size() == 1) {
      frames.push_back(&frame);
    }
  }
  if (frames.size() <= count) {
    return frames;
  }
  std::vector<std::vector<double>> states(frames.size());
  for (const auto& name : history.names()) {
    const auto values = history.column(name);
    const auto [low, high] = std::ranges::minmax(values);
    const double weight = name == "time" ? 0.4 : 1;
    for (std::size_t i = 0; i < frames.size() && high > low; ++i) {
      states[i].push_back(weight * values[frames[i]->step - 1] / (high - low));
    }
  }
  std::vector<double> nearest(frames.size(), HUGE_VAL);
  for (std::size_t taken = 0, pick = frames.size() - 1; taken < count; ++taken) {
    if (taken < moments.size()) {
      const auto miss = [&](const Frame* frame) { return std::abs(frame->time - moments[taken]); };
      pick = std::ranges::min_element(frames, {}, miss) - frames.begin();
    }
    for (std::size_t i = 0; i < frames.size(); ++i) {
      double distance = 0;
      for (std::size_t k = 0; k < states[i].size(); ++k) {
        distance += std::pow(states[i][k] - states[pick][k], 2);
      }
      nearest[i] = i == pick ? -1 : std::min(nearest[i], distance);
    }
    pick = std::ranges::max_element(nearest) - nearest.begin();
  }
  std::vector<const Frame*> chosen;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    if (nearest[i] < 0) {
      chosen.push_back(frames[i]);
    }
  }
  return chosen;
}

}  // namespace coapt::driver::detail
