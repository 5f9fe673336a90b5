// The bodies of what patches.hpp declares.
#pragma once

#include "coapt/mesh/generators/patches.hpp"

namespace coapt::mesh {

COAPT_FUNC Mixed mixed(std::vector<Vec<3>> points, Connectivity<Triangle> triangles,
                       const Connectivity<Quadrilateral>& quadrilaterals) {
  std::vector<std::array<int, 2>> pairs;
  for (const auto [a, b, c, d] : quadrilaterals) {
    const int first = static_cast<int>(triangles.size());
    pairs.push_back({first, first + 1});
    triangles.push_back({a, b, c});
    triangles.push_back({a, c, d});
  }
  return {{std::move(points), std::move(triangles)}, std::move(pairs)};
}

}  // namespace coapt::mesh
