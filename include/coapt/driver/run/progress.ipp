// The bodies of what progress.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/driver/run/progress.hpp"

namespace coapt::driver::detail {

COAPT_FUNC std::string duration_text(double seconds) {
  const auto whole = std::llround(seconds);
  if (whole < 60) {
    return fmt::format("{:.{}f} s", seconds, seconds < 1 ? 2 : 1);
  }
  return whole < 3600 ? fmt::format("{} min {:02} s", whole / 60, whole % 60)
                      : fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

COAPT_FUNC Progress::Progress(std::ostream& stream, bool terminal, int first, int steps)
    : stream_(&stream), terminal_(terminal), first_(first), steps_(steps) {}

COAPT_FUNC void Progress::show(int step, double time, double elapsed) {
  // The lines of a log thin out as the run goes on, so that even a run of days leaves few.
  const double pause = terminal_ ? 0.1 : std::clamp(elapsed / 4, 5.0, 600.0);
  if (elapsed - shown_ < pause) {
    return;
  }
  shown_ = elapsed;
  const double done = static_cast<double>(step) / steps_;
  const std::string text = fmt::format("{:3.0f} %  t = {:<8.4g} step {}/{}  {} left", std::floor(100 * done), time,
                                       step, steps_, duration_text(elapsed * (steps_ - step) / (step - first_)));
  if (terminal_) {
    constexpr int width = 20;
    const int filled = static_cast<int>(width * done);
    *stream_ << fmt::format("\r[{:<{}}] {}\x1b[K", std::string(filled, '#'), width, text) << std::flush;
  } else {
    *stream_ << text << '\n' << std::flush;
  }
}

}  // namespace coapt::driver::detail
