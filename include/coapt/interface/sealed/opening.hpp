// The cap across the openings of a valve in 3D, and how far each part of it is shut.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "coapt/geometry/span.hpp"
#include "coapt/interface/sealed/cap.hpp"
#include "coapt/interface/sealed/valves.hpp"

namespace coapt::interfaces::detail {

inline std::vector<geometry::TriangleTree::Triangle> placed(const std::vector<std::array<int, 3>>& faces,
                                                            const Nodal<3>& corners) {
  std::vector<geometry::TriangleTree::Triangle> result;
  result.reserve(faces.size());
  for (const auto [a, b, c] : faces) {
    result.push_back({corners.col(a), corners.col(b), corners.col(c)});
  }
  return result;
}

/// A cone would not do. Over a slit its triangles are large and cancel in pairs, which they cease to when one is shut.
inline Cap<3> cap_of(const Valve& valve, const Nodal<3>& corners) {
  Cap<3> cap{.apex = Vec<3>::Zero()};
  for (const auto& rim : valve.rims) {
    std::vector<Vec<3>> loop(rim.size());
    std::ranges::transform(rim, loop.begin(), [&](int corner) { return corners.col(corner); });
    for (const auto [a, b, c] : geometry::detail::span(loop)) {
      cap.simplices.push_back({rim[c], rim[b], rim[a]});
    }
  }
  return cap;
}

/// A triangle of the cap is shut where it is pinched, and lies within the contact's gap of the leaflets all over. It
/// opens by degrees up to twice that. The second test alone would shut a fringe around a wide opening.
class Openness {
 public:
  Openness(const Valve& valve, const Nodal<3>& corners, double clearance)
      : corners_(&corners),
        gap_(std::max(clearance, valve.stop ? valve.stop->clearance : 0)),
        leaflets_(placed(valve.faces, corners)) {
    std::map<int, Vec<3>> normals;
    for (const auto& rim : valve.rims) {
      std::ranges::for_each(rim, [&](int corner) { normals[corner].setZero(); });
    }
    for (int face = 0; face < std::ssize(valve.faces); ++face) {
      for (const int node : valve.faces[face]) {
        if (const auto found = normals.find(node); found != normals.end()) {
          found->second += leaflets_.normal(face);
        }
      }
    }
    for (const auto& [corner, normal] : normals) {
      const auto opposed = [&, &own = normal](int face) { return leaflets_.normal(face).dot(own) < 0; };
      const auto hit = leaflets_.nearest(corners.col(corner), 4 * gap_, opposed);
      const bool on_sheet = !normal.isZero(0);
      pinches_[corner] = std::min(hit ? hit->distance : HUGE_VAL,
                                  valve.stop && on_sheet ? valve.stop->gap(corners.col(corner)) : HUGE_VAL);
    }
  }

  /// From 0 for shut to 1 for open. One whose corners are all `fixed`, as on the rim of a stent, has nothing to pinch
  /// it.
  [[nodiscard]] double operator()(const Cap<3>::Simplex& nodes, bool fixed) const {
    double width = fixed ? 0 : std::min({pinches_.at(nodes[0]), pinches_.at(nodes[1]), pinches_.at(nodes[2])}) / 2;
    const Vec<3> sum = (*corners_)(Eigen::indexing::all, nodes).rowwise().sum();
    for (int k = 0; k < 4 && width < 2 * gap_; ++k) {
      const Vec<3> x = k == 0 ? Vec<3>(sum / 3) : (sum - corners_->col(nodes[k - 1])) / 2;
      const auto hit = leaflets_.nearest(x, 2 * gap_, [](int /*face*/) { return true; });
      width = std::max(width, hit ? hit->distance : HUGE_VAL);
    }
    return width < 2 * gap_ ? std::max(0.0, width / gap_ - 1) : 1;
  }

 private:
  const Nodal<3>* corners_;
  double gap_;
  geometry::TriangleTree leaflets_;
  std::map<int, double> pinches_;  // from each corner of a rim to a face that looks back at it, or to the stop
};

}  // namespace coapt::interfaces::detail
