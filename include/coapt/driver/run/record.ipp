// The bodies of what record.hpp declares.
#pragma once

#include <sys/resource.h>

#include <cmath>
#include <iostream>

#include "coapt/driver/run/record.hpp"

namespace coapt::driver::detail {

COAPT_FUNC Verdict judge(const post::Table& history, const Comparison& comparison) {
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

COAPT_FUNC std::int64_t peak_memory_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return usage.ru_maxrss;
#else
  return std::int64_t{usage.ru_maxrss} * 1024;
#endif
}

COAPT_FUNC void Record::lead(const std::function<void()>& work) const {
  together([&] { leads() ? work() : void(); });
}

COAPT_FUNC void warn(Record& record, const std::string& topic, const std::string& message) {
  if (record.statistics.warnings.insert_or_assign(topic, message).second && record.leads()) {
    std::cerr << fmt::format("{}: warning: {}\n", record.about.name, message);
  }
}

}  // namespace coapt::driver::detail
