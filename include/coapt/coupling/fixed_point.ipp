// The bodies of what fixed_point.hpp declares.
#pragma once

#include "coapt/coupling/fixed_point.hpp"

namespace coapt::coupling {

COAPT_FUNC void IterationOptions::check() const {
  require_positive("the coupling's tolerance", tolerance);
  require(iteration_limit >= 1, "the coupling needs a limit of at least one iteration, not {}", iteration_limit);
}

namespace detail {

COAPT_FUNC std::string history_text(const std::vector<double>& misses) {
  constexpr int end = 8;
  std::string text;
  for (int k = 0; k < std::ssize(misses); ++k) {
    if (k < end || k >= std::ssize(misses) - end) {
      text += fmt::format("{}{:.2e}", k == 0 ? "" : ", ", misses[k]);
    } else if (k == end) {
      text += ", ...";
    }
  }
  return text;
}

}  // namespace detail

}  // namespace coapt::coupling
