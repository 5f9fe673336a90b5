// Monotone cubics through samples in time, for any number of values that share their times.
#pragma once

#include <optional>
#include <vector>

#include "coapt/core/error.hpp"

namespace coapt::stepping {

/// Cubics with a continuous slope that stay between their two samples (Fritsch and Butland 1984), so a value rests
/// exactly between equal samples. `values` hold sample after sample, each with a value for every channel.
class Cubics {
 public:
  /// Where a time lies among the samples, which is the same for all channels.
  struct Instant {
    std::size_t sample = 0;  ///< the one before it
    double fraction = 0;     ///< of the way to the next
  };

  /// Keeps the first sample before the first time, and the last after the last.
  static Cubics held(std::vector<double> times, std::vector<double> values, std::size_t channels = 1);

  /// Without a period, the last sample must be the first one again: within 1 % of the widest range of a channel.
  static Cubics periodic(std::vector<double> times, std::vector<double> values, std::size_t channels = 1,
                         std::optional<double> period = {});

  /// Throws unless there are two or more, which are finite and increase.
  static void check_times(const std::vector<double>& times);

  /// If they repeat, the last is one period after the first.
  [[nodiscard]] const std::vector<double>& times() const { return times_; }
  [[nodiscard]] bool repeats() const { return repeats_; }

  [[nodiscard]] Instant at(double time) const;
  [[nodiscard]] double operator()(Instant instant, std::size_t channel = 0) const;

 private:
  Cubics(std::vector<double> times, std::vector<double> values, bool repeats);
  [[nodiscard]] double slope(std::size_t before, std::size_t after, std::size_t channel) const;
  static void check(const std::vector<double>& times, const std::vector<double>& values, std::size_t channels);
  static void require_closed(const std::vector<double>& values, std::size_t channels, double span);

  std::vector<double> times_;
  std::vector<double> values_;
  std::vector<double> slopes_;
  std::size_t channels_;
  bool repeats_;
};

}  // namespace coapt::stepping

#ifndef COAPT_COMPILED
#include "coapt/time/cubics.ipp"
#endif
