// The unit in which a report shows each quantity.
#pragma once

#include <string>
#include <string_view>

#include "coapt/driver/about.hpp"

namespace coapt::driver::detail {

struct Scale {
  double factor = 1;   ///< on the run's own numbers
  std::string unit{};  ///< empty for a count, a ratio, or a name that says nothing

  /// Such as "flow, mL/s".
  [[nodiscard]] std::string titled(std::string_view name) const;

  /// Such as "0.25 s".
  [[nodiscard]] std::string text(double value, int digits) const;
};

/// Of a column, a result or a field. The first of its words that names a quantity decides, since any that follow may be
/// a user's.
Scale scale_of(const Units& units, const std::string& name);

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/report/scales.ipp"
#endif
