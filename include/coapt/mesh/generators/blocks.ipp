// The bodies of what blocks.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/mesh/generators/blocks.hpp"

namespace coapt::mesh {

COAPT_FUNC std::vector<double> graded(int cells, double ratio) {
  require(cells >= 1, "a block needs at least one cell along each axis, not {}", cells);
  require_positive("the ratio of a grading", ratio);
  std::vector<double> cuts{0};
  for (int k = 0; k < cells; ++k) {
    cuts.push_back(cuts.back() + std::pow(ratio, k / std::max(1.0, cells - 1.0)));
  }
  std::ranges::for_each(cuts, [total = cuts.back()](double& cut) { cut /= total; });
  return cuts;
}

COAPT_FUNC Path straight(const Vec<2>& from, const Vec<2>& to) {
  return [=](double s) -> Vec<2> { return from + s * (to - from); };
}

}  // namespace coapt::mesh
