// What a computation cost, and what it wants its user to know.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <string>

#include "coapt/core/archive.hpp"

namespace coapt {

struct Statistics {
  std::map<std::string, std::int64_t> sizes;    ///< cells, nodes, unknowns
  std::map<std::string, std::int64_t> counts;   ///< iterations and solves, summed over the run
  std::map<std::string, double> seconds;        ///< wall time by phase
  std::map<std::string, double> measures;       ///< indicators of quality
  std::map<std::string, std::string> warnings;  ///< one message a topic

  /// Adds the counts and times of `other`, and takes those of its other entries that are missing here.
  Statistics& operator+=(const Statistics& other);

  void archive(Archive& archive);
};

/// Adds its own lifetime, in seconds, to a total.
class Stopwatch {
 public:
  explicit Stopwatch(double& total) : total_(&total) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch(Stopwatch&&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  Stopwatch& operator=(Stopwatch&&) = delete;
  ~Stopwatch() { *total_ += std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  double* total_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace coapt

#ifndef COAPT_COMPILED
#include "coapt/core/statistics.ipp"
#endif
