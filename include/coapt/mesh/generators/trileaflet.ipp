// The bodies of what trileaflet.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/mesh/generators/trileaflet.hpp"

namespace coapt::mesh {

COAPT_FUNC double Trileaflet::half_angle(double share) {
  const double cosine = 1 - std::clamp(share, 0.0, 1.0) * (1 - std::cos(sweep));
  return std::numbers::pi / 3 * std::sqrt(1 - cosine * cosine) / std::sin(sweep);
}

COAPT_FUNC void Trileaflet::check() const {
  require_positive("the valve's radius", radius);
  require_positive("the height of the commissures", height);
  require_positive("the height of the middle of a free edge", centre);
  require(opening > 0 && opening < 1, "the valve's opening must lie between 0 and 1, not {}", opening);
  require(belly > -centre && std::isfinite(belly), "the leaflets' belly must be above {}, not {}", -centre, belly);
  require_non_negative("the leaflets' roundness", roundness);
  const double least = (1 - std::hypot(1, roundness) * (std::hypot(1, roundness) - roundness)) / 2;
  require(opening > least, "leaflets of roundness {} would cross; their opening must be above {:.3g}, not {}",
          roundness, least, opening);
}

COAPT_FUNC Vec<3> Trileaflet::at(double across, double up) const {
  const double angle = std::numbers::pi / 3 * std::sin(sweep * up) / std::sin(sweep);
  const Vec<3> chord{std::cos(angle), across * std::sin(angle),
                     height * (1 - std::cos(sweep * up)) / (1 - std::cos(sweep))};
  const double inward = (1 - opening) * up * (2 - up);
  const Vec<3> middle{1 - inward, chord.y(), up * (centre * up - 2 * belly * (1 - up))};
  const double side = (std::hypot(across, roundness) - roundness) / (std::hypot(1, roundness) - roundness);
  return radius * (middle + side * (chord - middle));
}

namespace detail {

COAPT_FUNC void zip(const std::vector<Vec<3>>& points, Range lower, Range upper, Connectivity<Triangle>& cells) {
  for (int a = lower.begin, b = upper.begin; a + 1 < lower.end || b + 1 < upper.end;) {
    if (a + 1 == lower.end ||
        (b + 1 < upper.end && (points[b + 1] - points[a]).norm() < (points[a + 1] - points[b]).norm())) {
      cells.push_back({a, b + 1, b});
      ++b;
    } else {
      cells.push_back({a, a + 1, b});
      ++a;
    }
  }
}

}  // namespace detail

}  // namespace coapt::mesh
