// The bodies of what ageing.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/linalg/multigrid/ageing.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC void Ageing::observe(const Report& report) {
  if (report.converged && report.iterations > 0 && report.residual > 0) {
    const double digits = std::log10(report.initial / report.residual);
    if (fresh()) {
      fresh_pace_ = std::max(fresh_pace_, report.iterations / digits);
    } else {
      wasted_ += std::max(0.0, report.iterations - fresh_pace_ * digits);
    }
  }
}

COAPT_FUNC void Ageing::archive(Archive& archive) {
  archive("age", age_);
  archive("fresh_pace", fresh_pace_);
  archive("wasted", wasted_);
}

}  // namespace coapt::linalg::detail
