// Prints each measured figure beside its reference and its limit, and checks it.
#pragma once

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>
#include <cstdio>
#include <string>

namespace validation {

/// One that is only there to be read, and is no check.
inline void figure(const std::string& name, double value, const std::string& remark = "") {
  fmt::print("  {:<64} {:>11.5g}   {}\n", name, value, remark);
  std::fflush(stdout);
}

inline void show(const std::string& name, double value, const std::string& goal, bool met) {
  fmt::print("  {:<64} {:>11.5g}   {:<22} {}\n", name, value, goal, met ? "ok" : "MISSED");
  std::fflush(stdout);
  CHECK_MESSAGE(met, name);
}

inline void at_most(const std::string& name, double value, double limit) {
  show(name, value, fmt::format("at most {:g}", limit), value <= limit);
}

inline void at_least(const std::string& name, double value, double limit) {
  show(name, value, fmt::format("at least {:g}", limit), value >= limit);
}

inline void near(const std::string& name, double value, double reference, double tolerance) {
  show(name, value, fmt::format("{:g} +- {:.3g}", reference, tolerance), std::abs(value - reference) <= tolerance);
}

}  // namespace validation
