// Tells how far a run has come: by a bar on a terminal, and by an occasional plain line in a log.
#pragma once

#include <fmt/format.h>

#include <chrono>
#include <ostream>
#include <string>

#include "coapt/core/config.hpp"

namespace coapt::driver::detail {

/// Seconds since its construction.
class Timer {
 public:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

std::string duration_text(double seconds);

class Progress {
 public:
  Progress(std::ostream& stream, bool terminal, int first, int steps);

  /// `elapsed` is the wall time that the steps after the first so many took.
  void show(int step, double time, double elapsed);

  /// Wipes the bar, to make room for other text.
  void clear() { *stream_ << (terminal_ ? "\r\x1b[K" : "") << std::flush; }

 private:
  std::ostream* stream_;
  bool terminal_;
  int first_;
  int steps_;
  double shown_ = 0;
};

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/run/progress.ipp"
#endif
