// The regions of a plane fluid that a leaflet closes off with a cap from its tip to a wall.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "coapt/geometry/face_tree.hpp"
#include "coapt/interface/sealed/closure.hpp"
#include "coapt/interface/sealed/regions.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::interfaces::detail {

struct CappedRegion {
  std::vector<Vec<2>> outline;
  Closure<2> closure;
};

/// A run of a curve with one end held on the fluid's boundary and the other free.
struct Leaflet {
  std::vector<int> nodes;  ///< from the root to the tip
  bool reversed = false;   ///< whether its segments run the other way

  /// The nearest one to the tip that the leaflet does not stand on, or null.
  [[nodiscard]] const solid::Stop<2>* nearest(const Nodal<2>& points, std::span<const solid::Stop<2>> stops) const {
    const solid::Stop<2>* stop = nullptr;
    for (const auto& other : stops) {
      const Vec<2> tip = points.col(nodes.back());
      if (!other.touches(points.col(nodes.front())) && (stop == nullptr || other.gap(tip) < stop->gap(tip))) {
        stop = &other;
      }
    }
    return stop;
  }

  /// The cap goes to the stop from the last node that touches it, or else from the tip. There is none if it would end
  /// away from the fluid's boundary.
  template <CellType Cell>
  [[nodiscard]] std::optional<CappedRegion> close(const Nodal<2>& points, const solid::Stop<2>& stop,
                                                  const Outline<Cell>& boundary,
                                                  const solid::StructureView<2>& structure) const {
    const auto touching = [&](int node) { return stop.touches(points.col(node)); };
    const auto last = std::find_if(nodes.rbegin(), nodes.rend(), touching);
    Region run{.chain = {nodes.begin(), last == nodes.rend() ? nodes.end() : last.base()}};
    const int rim = run.chain.back();
    const Vec<2> foot = stop.foot(points.col(rim));
    Nodal<2> corners(2, points.cols() + 1);
    corners << points, foot;
    std::vector<int> whole = run.chain;
    whole.push_back(static_cast<int>(points.cols()));
    if (reversed) {
      std::ranges::reverse(whole);
      std::ranges::reverse(run.chain);
    }
    const auto region = boundary.close(whole, corners);
    if (!region) {
      return std::nullopt;
    }
    CappedRegion result{region->outline(corners), {run.normals(points), region->flux_weights}};
    result.closure.normals.col(rim) += (reversed ? -1 : 1) * geometry::detail::area_of<2>({points.col(rim), foot});
    const double thickness = structure.thickness(rim);
    const double width = std::max(0.0, stop.gap(points.col(rim)) - std::max(stop.clearance, thickness / 2));
    result.closure.gaps = {{.area = width, .width = width, .depth = thickness}};
    return result;
  }
};

template <CellType Cell>
std::vector<Leaflet> leaflets(const Outline<Cell>& boundary, const mesh::Curve& curve, const Nodal<2>& points,
                              const std::vector<bool>& fixed) {
  const std::vector<bool> anchored = boundary.anchors(points, fixed);
  std::vector<Leaflet> result;
  for (auto& chain : chains(curve, anchored)) {
    const bool reversed = anchored[chain.back()];
    if (reversed) {
      std::ranges::reverse(chain);
    }
    if (anchored[chain.front()] && !fixed[chain.back()]) {
      result.push_back({std::move(chain), reversed});
    }
  }
  return result;
}

}  // namespace coapt::interfaces::detail
