// The unit that the header of a column states, however people spell it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/driver/units/units.hpp"
#include "coapt/post/histories/table.hpp"

namespace coapt::driver {

namespace detail {

struct StatedUnit {
  std::string text;              ///< empty if the header states none
  std::optional<Quantity> unit;  ///< empty if the text is not understood, or may mean several
};

/// As in "flow [mL/s]", "t/ms", "FLOW_L_MIN", "flowLpm" and "flow in litres per minute". Without brackets, the
/// `wanted` dimension tells which factors divide.
StatedUnit unit_in(std::string_view header, Dimension wanted);

/// The same for a line of prose, where a unit after a number, as in "at 5 L/min", says nothing of a column.
StatedUnit unit_in_title(std::string_view line, Dimension wanted);

}  // namespace detail

/// The values of a column in `unit`. They are converted if its header states another, and are taken as they are if it
/// states none. A unit that is not understood is an error.
std::vector<double> column_in(const post::Table& table, const std::string& column, std::string_view unit);

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/units/headers.ipp"
#endif
