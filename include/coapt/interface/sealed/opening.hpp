// The cap across the openings of a valve in 3D, and the gaps in it.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "coapt/geometry/span.hpp"
#include "coapt/interface/layers/gap.hpp"
#include "coapt/interface/sealed/valves.hpp"

namespace coapt::interfaces::detail {

/// Triangles of least area, which lace a slit from side to side. Their normals leave the region.
inline std::vector<std::array<int, 3>> cap_of(const Valve& valve, const Nodal<3>& corners) {
  std::vector<std::array<int, 3>> cap;
  for (const auto& rim : valve.rims) {
    std::vector<Vec<3>> loop(rim.size());
    std::ranges::transform(rim, loop.begin(), [&](int corner) { return corners.col(corner); });
    for (const auto [a, b, c] : geometry::detail::span(loop)) {
      cap.push_back({rim[c], rim[b], rim[a]});
    }
  }
  return cap;
}

/// Measures a triangle of the cap by how far it gets from the leaflets. It is shut if that is within the contact's gap,
/// as where three leaflets meet, and opens by degrees up to twice that.
class Opening {
 public:
  Opening(const Valve& valve, const Nodal<3>& corners, double clearance, double thickness, double cell_size)
      : clearance_(std::max(clearance, valve.stop ? valve.stop->clearance : 0)),
        thickness_(thickness),
        sides_(valve.stop ? 1 : 2),
        reach_(2 * clearance_ + thickness / 2 + cell_size / sides_),
        leaflets_(geometry::detail::placed(valve.faces, corners)) {}

  /// A gap that is wider than a cell may be given as less wide than it is.
  [[nodiscard]] Gap gap(const geometry::detail::Face<3>& triangle) const {
    const Vec<3> sum = triangle[0] + triangle[1] + triangle[2];
    double distance = 0;
    for (int k = 0; k < 4; ++k) {
      const auto hit = leaflets_.nearest(k == 3 ? Vec<3>(sum / 3) : (sum - triangle[k]) / 2, reach_);
      distance = std::max(distance, hit ? hit->distance : reach_);
    }
    const double opened = distance < 2 * clearance_ ? distance / clearance_ - 1 : 1;
    const double clear = distance - thickness_ / 2;
    if (opened <= 0 || clear <= 0) {
      return {};
    }
    return {.area = opened * clear / distance * geometry::detail::area_of<3>(triangle).norm(),
            .width = opened * clear * sides_,
            .depth = thickness_};
  }

 private:
  double clearance_;
  double thickness_;
  int sides_;  // of a gap that leaflets bound
  double reach_;
  geometry::detail::FaceTree<3> leaflets_;
};

}  // namespace coapt::interfaces::detail
