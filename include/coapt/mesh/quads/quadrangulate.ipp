// The bodies of what quadrangulate.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <utility>
#include <vector>

#include "coapt/mesh/quads/pairing.hpp"
#include "coapt/mesh/quads/quadrangulate.hpp"
#include "coapt/mesh/quads/smoothing.hpp"

namespace coapt::mesh {

namespace detail {

/// Cuts each cell into a quadrilateral for each of its corners.
class Quartering {
 public:
  Quartering(const Skin& coarse, const std::vector<Loop>& cells, const TrueSurface& truth) : truth_(truth) {
    draft_.points = coarse.points;
    draft_.along_rim.assign(coarse.points.size(), {-1, -1});
    draft_.fixed.assign(coarse.points.size(), false);
    for (const Loop& rim : rims(coarse.triangles)) {
      halve(rim);
    }
    for (const Loop& cell : cells) {
      cut(cell, Opening(coarse.places(cell)));
    }
  }

  QuadDraft& draft() { return draft_; }

  /// The sides that the rim's edge from a to b has become.
  [[nodiscard]] std::array<Facet, 2> halves(int a, int b) const {
    return {Facet{corner_cells_.at({a, b}), 0}, Facet{corner_cells_.at({b, a}), 3}};
  }

 private:
  int add(const Vec<3>& x, NodePair along_rim = {-1, -1}) {
    draft_.points.push_back(x);
    draft_.along_rim.push_back(along_rim);
    draft_.fixed.push_back(false);
    return static_cast<int>(draft_.points.size()) - 1;
  }

  void halve(const Loop& rim) {
    constexpr double corner = 0.4 * std::numbers::pi;  // a rim that turns by more keeps its node there
    for (std::size_t k = 0; k < rim.size(); ++k) {
      const int a = rim[k];
      const int b = rim[(k + 1) % rim.size()];
      const Vec<3> edge = draft_.points[b] - draft_.points[a];
      const int node = add(truth_.project(draft_.points[a] + edge / 2, Vec<3>::Zero(), edge.norm(), true), {a, b});
      middles_[{std::min(a, b), std::max(a, b)}] = draft_.along_rim[a][1] = draft_.along_rim[b][0] = node;
      draft_.fixed[b] = angle_between(edge, draft_.points[rim[(k + 2) % rim.size()]] - draft_.points[b]) > corner;
    }
  }

  void cut(const Loop& cell, const Opening& face) {
    const auto add_near = [&](const Vec<3>& x) { return add(truth_.project(x, face.normal, face.radius(), false)); };
    const std::size_t count = cell.size();
    Loop middles;
    Vec<3> centre = Vec<3>::Zero();
    for (std::size_t k = 0; k < count; ++k) {
      const auto [a, b] = std::minmax(cell[k], cell[(k + 1) % count]);
      const auto [entry, fresh] = middles_.try_emplace({a, b});
      if (fresh) {
        entry->second = add_near((draft_.points[a] + draft_.points[b]) / 2);
      }
      middles.push_back(entry->second);
      centre += draft_.points[entry->second] / static_cast<double>(count);
    }
    const int hub = add_near(centre);
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t before = (k + count - 1) % count;
      corner_cells_[{cell[k], cell[(k + 1) % count]}] = corner_cells_[{cell[k], cell[before]}] =
          static_cast<int>(draft_.cells.size());
      draft_.cells.push_back({cell[k], middles[k], hub, middles[before]});
    }
  }

  const TrueSurface& truth_;
  QuadDraft draft_;
  std::map<NodePair, int> middles_;
  std::map<NodePair, int> corner_cells_;  ///< a cell at the first node, beside the edge to the second
};

/// The tags of the rim, on the halved edges. A node stays where a tag ends.
inline Mesh<Quadrilateral, 3>::Tags halved_tags(const Mesh<Triangle, 3>& triangles, Quartering& quartering) {
  Mesh<Quadrilateral, 3>::Tags tags;
  for (const auto& [name, facets] : triangles.tags()) {
    std::map<int, int> uses;
    for (const Facet facet : facets) {
      require(std::ranges::binary_search(triangles.boundary(), facet),
              "the tag '{}' has edges inside the surface, which quadrilaterals cannot keep; drop it first", name);
      const auto [a, b] = triangles.nodes(facet);
      std::ranges::copy(quartering.halves(a, b), std::back_inserter(tags[name]));
      ++uses[a];
      ++uses[b];
    }
    for (const auto& [node, count] : uses) {
      quartering.draft().fixed[node] = quartering.draft().fixed[node] || count == 1;
    }
  }
  return tags;
}

COAPT_FUNC Mesh<Quadrilateral, 3> quadrangulate(const Mesh<Triangle, 3>& triangles, const TrueSurface& truth,
                                                const QuadOptions& options) {
  require(options.least_quality >= 0 && options.least_quality <= 1, "least_quality must be from 0 to 1, not {}",
          options.least_quality);
  require(options.greatest_fold >= 0 && options.greatest_fold <= std::numbers::pi / 2,
          "greatest_fold must be from 0 to pi / 2, not {}", options.greatest_fold);
  require(options.sweeps >= 0, "sweeps must not be negative, as {} is", options.sweeps);
  const Skin coarse{triangles.points(), triangles.cells()};
  Quartering quartering(coarse, Pairing(coarse, options.metric, options.least_quality, options.greatest_fold).cells(),
                        truth);
  const auto tags = halved_tags(triangles, quartering);
  QuadDraft& draft = quartering.draft();
  QuadSmoother smoother(draft, truth, options.metric);
  for (int sweep = 0; sweep < options.sweeps; ++sweep) {
    smoother.sweep();
  }
  for (int cell = 0; cell < std::ssize(draft.cells); ++cell) {
    if (angle_quality(draft.corners(cell)) <= 0) {
      throw InputError(fmt::format("the quadrilateral at {} is inverted; the surface needs smaller cells there",
                                   to_text(draft.corners(cell)[0])));
    }
  }
  Mesh<Quadrilateral, 3> result{std::move(draft.points), std::move(draft.cells)};
  for (const auto& [name, facets] : tags) {
    result.tag(name, facets);
  }
  return result;
}

}  // namespace detail

COAPT_FUNC Mesh<Quadrilateral, 3> quadrangulate(const Mesh<Triangle, 3>& triangles, const Mesh<Triangle, 3>& truth,
                                                const QuadOptions& options) {
  for (const auto [one, other] : interior_facets<Triangle>(triangles.cells())) {
    if (triangles.nodes(one) == triangles.nodes(other)) {
      throw InputError(fmt::format("the triangles at {} face against each other, or more than two meet there",
                                   to_text(triangles.map(one).centre())));
    }
  }
  return detail::quadrangulate(triangles, detail::TrueSurface({truth.points(), truth.cells()}), options);
}

}  // namespace coapt::mesh
