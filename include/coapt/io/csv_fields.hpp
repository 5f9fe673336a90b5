// The fields of one line of a table, and the numbers that they spell.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/core/error.hpp"

namespace coapt::io::detail {

/// The trimmed fields of a line, without their quotes and without the empty ones at its ends. Any run of blanks counts
/// as one. A quote that is left open is an error if the split is `strict`.
std::vector<std::string> split_fields(std::string_view line, char separator, bool strict = true);

/// The same, where a unit in brackets belongs to the name before it even across a blank. If that leaves more than
/// `width` names, the units alone end them, as in "time (ms) flow rate (L/min)".
std::vector<std::string> header_fields(std::string_view line, char separator, std::size_t width);

/// With a point or a comma for the decimal mark, a typographer's minus, or Fortran's D for the exponent.
std::optional<double> spelt_number(std::string field);

/// As in "1,500", but not in "0,500" or "1,5".
bool may_group_thousands(std::string_view field);

bool is_unit_of_time(std::string_view field);

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED
#include "coapt/io/csv_fields.ipp"
#endif
