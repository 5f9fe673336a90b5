// What a program hands to the time loop.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "coapt/core/statistics.hpp"
#include "coapt/driver/parameters.hpp"
#include "coapt/post/snapshot.hpp"

namespace coapt::driver {

struct Schedule {
  double step = 0;       ///< what one `advance` adds to the time
  double end = 0;        ///< if no step lands on it, the run goes just past it, with a warning
  int output_every = 1;  ///< steps between frames; the first and the last state are frames even if this is 0
};

/// The key `output.every`, by default for about 60 frames.
inline int read_output_every(Parameters& keys, const Schedule& schedule) {
  const double steps = std::round(schedule.end / schedule.step / 60);
  return keys.integer("output.every", static_cast<int>(std::clamp(steps, 1.0, 1e9)), {.min = 1});
}

/// All that the time loop knows of a model. Only `advance` and `time` are required.
struct Model {
  std::function<void()> advance;
  /// Takes a step of the given size, with which a step that threw a SolveError is taken in parts.
  std::function<void(double)> advance_by;
  std::function<double()> time;
  std::vector<std::string> columns;          ///< of the history, after "time"
  std::function<std::vector<double>()> row;  ///< called once after each step
  std::function<post::Snapshot()> fluid;     ///< the report draws its fields "velocity" and "pressure"
  std::function<post::Snapshot()> solid;
  std::function<post::Snapshot()> wall;  ///< the report draws its fields "tawss" and "osi"
  std::function<Statistics()> statistics;
  std::function<void(Archive&)> state;  ///< all that changes as it runs; without this there are no checkpoints
};

}  // namespace coapt::driver
