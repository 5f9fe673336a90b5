// Compares a run that was broken off and restarted with one that was not.
#pragma once

#include <chrono>
#include <random>
#include <thread>

#include "support/programs.hpp"

namespace support {

inline bool identical(const Execution& one, const Execution& other) {
  return one.status() == 0 && other.status() == 0 && one.bytes("history.csv") == other.bytes("history.csv") &&
         one.last_frames() == other.last_frames();
}

/// Stops at each of the times in turn, of which the last is the end.
inline bool resumes_exactly(const std::string& program, std::vector<std::string> settings,
                            const std::vector<double>& ends, const std::vector<std::string>& words = {}) {
  Execution broken = Execution::prepared(program, words);
  settings.emplace_back("output.every=1000");
  settings.emplace_back();
  for (const double end : ends) {
    settings.back() = fmt::format("time.end={}", end);
    broken.run(settings, end == ends[0] ? std::vector<std::string>{} : std::vector<std::string>{"--restart"});
  }
  return identical(broken, Execution(program, settings, words));
}

/// Sends the signal at random moments, with a checkpoint after every step, until the run ends by itself. Returns how
/// many times it was stopped, or -1 if it then differs from an unbroken one.
inline int stops_survived(const std::string& program, const std::vector<std::string>& settings, int signal,
                          const std::vector<std::string>& words = {}) {
  using Clock = std::chrono::steady_clock;
  const auto begin = Clock::now();
  const Execution whole(program, settings, words);
  const auto span = Clock::now() - begin;
  Execution broken = Execution::prepared(program, words);
  std::mt19937 random(7);
  for (int stops = 0;; ++stops) {
    const Process process =
        broken.start(settings, {"--checkpoint=0", broken.wrote("summary.json") ? "--restart" : "--overwrite"});
    std::this_thread::sleep_for(span * std::uniform_real_distribution(0.0, 0.25 + 0.02 * stops)(random));
    process.send(signal);
    if (const int status = process.wait(); status != -signal && status != 128 + signal) {
      const bool same =
          status == 0 && identical(broken, whole) && broken.bytes("fluid.pvd") == whole.bytes("fluid.pvd");
      return same ? stops : -1;
    }
  }
}

}  // namespace support
