// The regions of a plane fluid that two leaflets close off, with a cap from the one to the other.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "coapt/interface/sealed/leaflets.hpp"

namespace coapt::interfaces::detail {

/// Where two leaflets touch furthest from their roots, or else where a tip is nearest to the other leaflet.
struct Joint {
  std::array<const Leaflet*, 2> leaflets{};
  std::array<int, 2> rims{};  ///< the places along each of the cap's ends
  double gap = HUGE_VAL;
  bool shut = false;

  Joint(const Leaflet& one, const Leaflet& other, const Nodal<2>& points, double clearance) : leaflets{&one, &other} {
    for (const int side : {0, 1}) {
      const std::vector<int>& own = leaflets[side]->nodes;
      const std::vector<int>& across = leaflets[1 - side]->nodes;
      for (int k = static_cast<int>(own.size()) - 1; k > 0; --k) {
        const auto [distance, opposite] = nearest(points, across, points.col(own[k]));
        const bool touches = distance <= clearance;
        if (touches ? !shut || k + opposite > rims[0] + rims[1] : k + 1 == std::ssize(own) && distance < gap) {
          rims[side] = k;
          rims[1 - side] = opposite;
          gap = distance;
          shut = touches;
        }
      }
    }
  }

  [[nodiscard]] bool has(const Leaflet& leaflet) const { return leaflets[0] == &leaflet || leaflets[1] == &leaflet; }

  /// The region lies left of the first leaflet's segments. There is none if the roots are on different loops of the
  /// fluid's boundary.
  template <CellType Cell>
  [[nodiscard]] std::optional<CappedRegion> close(const Nodal<2>& points, const Outline<Cell>& boundary,
                                                  const solid::StructureView<2>& structure) const {
    const auto run = [&](int side) {
      return Region{.chain = {leaflets[side]->nodes.begin(), leaflets[side]->nodes.begin() + rims[side] + 1}};
    };
    const Region out = run(leaflets[0]->reversed ? 1 : 0);
    Region back = run(leaflets[0]->reversed ? 0 : 1);
    std::ranges::reverse(back.chain);
    const int from = out.chain.back();
    const int to = back.chain.front();
    std::vector<int> whole = out.chain;
    whole.insert(whole.end(), back.chain.begin(), back.chain.end());
    const auto region = boundary.close(whole, points);
    if (!region) {
      return std::nullopt;
    }
    CappedRegion result{region->outline(points), {out.normals(points) + back.normals(points), region->flux_weights}};
    for (const int rim : {from, to}) {
      result.closure.normals.col(rim) += geometry::detail::area_of<2>({points.col(from), points.col(to)}) / 2;
    }
    const double thickness = (structure.thickness(from) + structure.thickness(to)) / 2;
    const double width = std::max(0.0, gap - std::max(structure.clearance(), thickness));
    result.closure.gaps = {{.area = width, .width = width, .depth = thickness}};
    return result;
  }

 private:
  /// The distance from x to a run of nodes, and the place along it of the node nearest to there.
  static std::pair<double, int> nearest(const Nodal<2>& points, const std::vector<int>& run, const Vec<2>& x) {
    std::pair<double, int> best{HUGE_VAL, 0};
    for (int k = 1; k < std::ssize(run); ++k) {
      const Vec<2> a = points.col(run[k - 1]);
      const Vec<2> b = points.col(run[k]);
      const double along = geometry::nearest_fraction(a, b, x);
      best = std::min(best, {(a + along * (b - a) - x).norm(), along < 0.5 ? k - 1 : k});
    }
    return best;
  }
};

/// Pairs leaflets that can touch, the nearest first, unless a wall is nearer.
inline std::vector<Joint> joints(const std::vector<Leaflet>& leaflets, const Nodal<2>& points, double clearance,
                                 std::span<const solid::Stop<2>> stops) {
  std::vector<Joint> all;
  for (std::size_t a = 0; clearance > 0 && a < leaflets.size(); ++a) {
    for (std::size_t b = a + 1; b < leaflets.size(); ++b) {
      all.emplace_back(leaflets[a], leaflets[b], points, clearance);
    }
  }
  std::ranges::sort(all, {}, [](const Joint& joint) { return std::pair{joint.gap, joint.leaflets}; });
  std::vector<Joint> result;
  for (const Joint& joint : all) {
    const auto taken = [&](const Leaflet* leaflet) {
      const auto* stop = leaflet->nearest(points, stops);
      return (stop != nullptr && stop->gap(points.col(leaflet->nodes.back())) < joint.gap) ||
             std::ranges::any_of(result, [&](const Joint& other) { return other.has(*leaflet); });
    };
    if (std::ranges::none_of(joint.leaflets, taken)) {
      result.push_back(joint);
    }
  }
  return result;
}

}  // namespace coapt::interfaces::detail
