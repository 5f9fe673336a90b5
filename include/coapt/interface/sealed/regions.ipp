// The bodies of what regions.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "coapt/interface/sealed/regions.hpp"

namespace coapt::interfaces::detail {

COAPT_FUNC std::vector<Vec<2>> Region::outline(const Nodal<2>& points) const {
  std::vector<Vec<2>> polygon;
  std::ranges::transform(chain, std::back_inserter(polygon), [&](int node) { return points.col(node); });
  polygon.insert(polygon.end(), closure.begin(), closure.end());
  return polygon;
}

COAPT_FUNC double Region::volume(const Nodal<2>& points, const Nodal<2>& start) const {
  auto polygon = outline(points);
  polygon.resize(chain.size());
  const std::array ends{chain.back(), chain.front()};
  const Mat<2> now = points(Eigen::indexing::all, ends);
  const Mat<2> then = start(Eigen::indexing::all, ends);
  const Mat<2> chord = (now + then) / 2;
  const Vec<2> area = mesh::CellMap<Line, 2>{{chord.col(0), chord.col(1)}}.normal();
  return geometry::signed_area(polygon) - area.dot((now - then).rowwise().mean());
}

COAPT_FUNC Nodal<2> Region::normals(const Nodal<2>& points) const {
  Nodal<2> result = Nodal<2>::Zero(2, points.cols());
  for (std::size_t k = 1; k < chain.size(); ++k) {
    const Vec<2> half = mesh::CellMap<Line, 2>{{points.col(chain[k - 1]), points.col(chain[k])}}.normal() / 2;
    result.col(chain[k - 1]) += half;
    result.col(chain[k]) += half;
  }
  return result;
}

COAPT_FUNC std::vector<std::vector<int>> chains(const mesh::Curve& curve, const std::vector<bool>& anchored) {
  std::vector<int> next(curve.node_count(), -1);
  std::vector<bool> starts(curve.node_count(), true);
  for (const auto [from, to] : curve.cells()) {
    next[from] = to;
    starts[to] = anchored[to];
  }
  std::vector<std::vector<int>> result;
  for (const bool loops : {false, true}) {
    for (int first = 0; first < curve.node_count(); ++first) {
      if (next[first] >= 0 && (loops || starts[first])) {
        auto& chain = result.emplace_back(1, first);
        do {
          chain.push_back(std::exchange(next[chain.back()], -1));
        } while (next[chain.back()] >= 0 && !anchored[chain.back()]);
      }
    }
  }
  return result;
}

}  // namespace coapt::interfaces::detail
