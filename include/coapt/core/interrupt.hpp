// Lets a long solve be abandoned once the program has been asked to stop.
#pragma once

#include <atomic>

namespace coapt::detail {

/// It is no std::exception, so that a program's own handlers let it pass.
struct Interrupted {
  int signal = 0;
};

/// The signal for which solves are to be abandoned, or zero. It belongs to the process, as signals do.
inline std::atomic<int>& interruption() {
  static constinit std::atomic<int> signal = 0;
  return signal;
}

/// Iterations call this at each turn, outside any parallel loop.
inline void stop_if_interrupted() {
  if (const int signal = interruption(); signal != 0) {
    throw Interrupted{signal};
  }
}

}  // namespace coapt::detail
