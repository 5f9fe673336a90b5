// The regions of a plane fluid that a curve closes off, on its own or with the fluid's boundary.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "coapt/geometry/polygon.hpp"
#include "coapt/mesh/generators/curves.hpp"

namespace coapt::interfaces::detail {

/// What lies to the left of a run of segments.
struct Region {
  std::vector<int> chain;              ///< nodes of the curve; a loop ends on its first
  std::vector<Vec<2>> closure;         ///< the corners of the fluid's boundary that lead back to its start
  std::map<int, Vec<2>> flux_weights;  ///< by fluid node: its share of the outward area of the rest of the outline

  [[nodiscard]] std::vector<Vec<2>> outline(const Nodal<2>& points) const;

  /// That of a loop. For any other chain it is what that has swept since the `start`, and a constant.
  [[nodiscard]] double volume(const Nodal<2>& points, const Nodal<2>& start) const;

  /// The area-weighted outward normals: the derivative of the volume with respect to each node.
  [[nodiscard]] Nodal<2> normals(const Nodal<2>& points) const;
};

/// The loops of a curve, and its open runs, each cut at the nodes that are `anchored`.
std::vector<std::vector<int>> chains(const mesh::Curve& curve, const std::vector<bool>& anchored);

/// The boundary of a plane mesh as directed edges, with the fluid on their left.
template <CellType Cell>
class Outline {
 public:
  struct Place {
    int from = 0;         ///< the first node of the edge
    double fraction = 0;  ///< along it
  };

  explicit Outline(const Mesh<Cell>& mesh) : points_(&mesh.points()) {
    for (const auto facet : mesh.boundary()) {
      next_[mesh.nodes(facet)[0]] = mesh.nodes(facet)[1];
    }
  }

  /// Where x lies on the boundary, to within a quarter of an edge.
  [[nodiscard]] std::optional<Place> find(const Vec<2>& x) const {
    std::optional<Place> best;
    double nearest = 0.25;
    for (const auto& [from, to] : next_) {
      const Vec<2> edge = point(to) - point(from);
      const double fraction = geometry::nearest_fraction(point(from), point(to), x);
      if (const double gap = (point(from) + fraction * edge - x).norm() / edge.norm(); gap < nearest) {
        nearest = gap;
        best = {from, fraction};
      }
    }
    return best;
  }

  /// Which of the `fixed` points lie on the boundary.
  [[nodiscard]] std::vector<bool> anchors(const Nodal<2>& points, std::vector<bool> fixed) const {
    for (int node = 0; node < points.cols(); ++node) {
      fixed[node] = fixed[node] && find(points.col(node));
    }
    return fixed;
  }

  /// The region left of a chain whose nodes are at `points`, if it is a loop or the boundary joins its ends.
  [[nodiscard]] std::optional<Region> close(std::vector<int> chain, const Nodal<2>& points) const {
    Region region{.chain = std::move(chain), .closure = {}, .flux_weights = {}};
    auto others = next_;
    if (region.chain.front() != region.chain.back()) {
      const auto start = find(points.col(region.chain.back()));
      const auto stop = find(points.col(region.chain.front()));
      if (!start || !stop || !walk(*start, *stop, region)) {
        return std::nullopt;
      }
      for (int node = start->from; others.erase(node) > 0;) {
        node = next_.at(node);
      }
    }
    const auto polygon = region.outline(points);
    for (const auto& [from, to] : others) {  // islands within the region
      if (const int turns = geometry::winding_number(polygon, (point(from) + point(to)) / 2); turns != 0) {
        add_flux(from, 0, 1, turns, region);
      }
    }
    return region;
  }

 private:
  [[nodiscard]] const Vec<2>& point(int node) const { return (*points_)[node]; }

  /// Follows the boundary, and fails if `stop` is on another of its loops.
  bool walk(Place at, Place stop, Region& region) const {
    for (std::size_t edges = 0; edges <= next_.size(); ++edges) {
      const bool arrived = at.from == stop.from && at.fraction <= stop.fraction;
      add_flux(at.from, at.fraction, arrived ? stop.fraction : 1, 1, region);
      if (arrived) {
        return true;
      }
      at = {next_.at(at.from), 0};
      region.closure.push_back(point(at.from));
    }
    return false;
  }

  void add_flux(int from, double begin, double end, double factor, Region& region) const {
    const int to = next_.at(from);
    const Vec<2> area = factor * (end - begin) * mesh::CellMap<Line, 2>{{point(from), point(to)}}.normal();
    const double middle = (begin + end) / 2;
    region.flux_weights.try_emplace(from, Vec<2>::Zero()).first->second += (1 - middle) * area;
    region.flux_weights.try_emplace(to, Vec<2>::Zero()).first->second += middle * area;
  }

  const std::vector<Vec<2>>* points_;
  std::map<int, int> next_;
};

struct Partition {
  std::vector<Region> regions;
  std::string warning;  ///< of a run that looks meant to close a region, but does not
};

/// A run of the curve closes a region if it is a loop, or if both its ends are `fixed` on the fluid's boundary.
template <CellType Cell>
Partition partition(const Outline<Cell>& outline, const mesh::Curve& curve, const Nodal<2>& points,
                    const std::vector<bool>& fixed) {
  Partition result;
  for (const auto& chain : chains(curve, outline.anchors(points, fixed))) {
    const int first = chain.front();
    const int last = chain.back();
    if (chain.size() <= 2 || !(first == last || (fixed[first] && fixed[last]))) {
      continue;
    }
    if (auto region = outline.close(chain, points)) {
      result.regions.push_back(std::move(*region));
    } else {
      result.warning = fmt::format(
          "the structure is held at {} and {} but seals nothing: to close a region, both ends "
          "must lie on the same loop of the fluid's boundary",
          to_text<2>(points.col(first)), to_text<2>(points.col(last)));
    }
  }
  return result;
}

}  // namespace coapt::interfaces::detail

#ifndef COAPT_COMPILED
#include "coapt/interface/sealed/regions.ipp"
#endif
