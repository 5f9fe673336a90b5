// The mean, the amplitude and the frequency of a column of a history that has become periodic.
#pragma once

#include <optional>
#include <string_view>

#include "coapt/post/histories/table.hpp"

namespace coapt::post {

struct Oscillation {
  double mean = 0;       ///< (max + min) / 2
  double amplitude = 0;  ///< (max - min) / 2
  double frequency = 0;
};

/// Of the rows from that time on. A period runs from one rise through the mean to the next, with a fall through half
/// the amplitude between them, so that ripples count as none. Empty unless there is a whole one.
std::optional<Oscillation> oscillation(const Table& table, std::string_view column, double from);

}  // namespace coapt::post

#ifndef COAPT_COMPILED
#include "coapt/post/histories/oscillation.ipp"
#endif
