// A surface of least area across a loop in space.
#pragma once

#include <array>
#include <vector>

#include "coapt/core/config.hpp"
#include "coapt/core/types.hpp"

namespace coapt::geometry::detail {

/// Triangles on the loop's own corners, which turn as it does. Of all the ways to choose them, dynamic programming
/// finds that of least area, with a slight preference for short edges. So a slit is laced up from side to side.
std::vector<std::array<int, 3>> span(const std::vector<Vec<3>>& loop);

}  // namespace coapt::geometry::detail

#ifndef COAPT_COMPILED
#include "coapt/geometry/span.ipp"
#endif
