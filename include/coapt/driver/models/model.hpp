// What a program hands to the time loop.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "coapt/core/state.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/post/snapshot.hpp"

namespace coapt::driver {

struct Schedule {
  double step = 0;       ///< what one `advance` adds to the time
  double end = 0;        ///< if no step lands on it, the run goes just past it, with a warning
  int output_every = 1;  ///< steps between frames; the first and the last state are frames even if this is 0
};

/// All that the time loop knows of a model. Only `advance` and `time` are required.
struct AnyModel {
  std::function<void()> advance;
  /// Takes a step of the given size, with which a step that threw a SolveError is taken in parts. It needs `archive`.
  std::function<void(double)> advance_by;
  std::function<double()> time;
  std::vector<std::string> columns;          ///< of the history, after "time"
  std::function<std::vector<double>()> row;  ///< called once after each step
  std::function<post::Snapshot()> fluid;     ///< the report draws its fields "velocity" and "pressure"
  std::function<post::Snapshot()> solid;
  std::function<post::Snapshot()> wall;  ///< the report draws its fields "tawss" and "osi"
  std::function<post::Snapshot()>
      vessel;  ///< compliant walls around a `solid`, which the report leaves out to show that
  std::function<post::Snapshot()> chordae;
  std::function<Statistics()> statistics;
  std::function<void(Archive&)> archive;  ///< lists all that changes as it runs; without this there are no checkpoints
};

}  // namespace coapt::driver
