// All that is known about a run: what the summary, the report and the terminal are written from.
#pragma once

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "coapt/core/statistics.hpp"
#include "coapt/driver/album.hpp"
#include "coapt/driver/parameters.hpp"
#include "coapt/post/table.hpp"

namespace coapt::driver {

struct About {
  std::string name;  ///< of the executable, and of its default folder of results
  std::string title;
  std::string description;
};

/// A curve that the history should follow. Every column that the two share is drawn in the report.
struct Comparison {
  post::Table reference;
  std::string label = "reference";
  std::vector<std::string> columns;                        ///< those that enter post::relative_error
  double from = -std::numeric_limits<double>::infinity();  ///< earlier steps do not
};

namespace detail {

/// How a comparison came out.
struct Verdict {
  std::optional<double> error;
  double from = 0;
  double to = 0;
  std::string obstacle;  ///< why there is no error
};

inline Verdict judge(const post::Table& history, const Comparison& comparison) {
  if (history.rows() == 0) {
    return {.obstacle = "the run took no step"};
  }
  try {
    const double error = post::relative_error(history, comparison.reference, comparison.columns, comparison.from);
    require(std::isfinite(error), "the run is too far from it for the error to be a finite number");
    const auto times = history.column("time");
    const auto samples = comparison.reference.column("time");
    return {.error = error,
            .from = std::max({comparison.from, times.front(), samples.front()}),
            .to = std::min(times.back(), samples.back())};
  } catch (const InputError& error) {
    return {.obstacle = error.what()};
  }
}

inline std::int64_t peak_memory_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return usage.ru_maxrss;
#else
  return std::int64_t{usage.ru_maxrss} * 1024;
#endif
}

struct Record {
  About about;
  std::filesystem::path directory;
  bool quiet = false;
  int threads = 1;
  std::vector<Parameter> parameters;

  std::string status = "running";  ///< then "ok" or "failed"
  std::string message;             ///< of the failure
  post::Table history;
  std::vector<Comparison> comparisons;
  std::map<std::string, double> results;  ///< figures that the program derived
  Statistics statistics;
  double wall_seconds = 0;
  std::int64_t peak_memory = 0;

  Album flow{32};      ///< fluid and solid together
  Album poses{48};     ///< the solid alone, which is cheap enough to follow more closely
  Album surfaces{32};  ///< a solid in 3D, with its fields
};

}  // namespace detail

}  // namespace coapt::driver
