// Meshes of a rectangle whose edges follow given curves.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/mesh/editing/renumber.hpp"
#include "coapt/mesh/fitted/quadrilaterals.hpp"

namespace coapt::mesh {

struct FittedOptions {
  std::optional<double> size{};  ///< of the cells far from the curve; its longest segment unless given
  double grading = 0.2;          ///< how much the size changes over a unit of distance from the curve
  bool holes = false;            ///< leave out what loops enclose
  std::string tag = "curve";
};

namespace detail {

template <CellType Cell>
std::optional<Draft<Cell::nodes>> draft(const Outline& outline, bool holes) {
  const auto& segments = outline.curve().cells();
  if constexpr (Cell::simplex) {
    return Filler(outline, segments, {.holes = holes}).fill();
  } else {
    if (auto paired = quadrilaterals(outline, paired_segments(outline), holes)) {
      return paired;
    }
    std::vector<Chord> single(segments.size());
    std::ranges::transform(segments, single.begin(), [](NodePair ends) { return Chord{.ends = ends}; });
    return quadrilaterals(outline, single, holes);
  }
}

template <CellType Cell>
Mesh<Cell> without_unused_points(Draft<Cell::nodes> draft) {
  coapt::detail::Subset used(draft.points.size());
  for (auto& cell : draft.cells) {
    std::ranges::for_each(cell, [&](int& node) { node = used.number(node); });
  }
  return {used.pick(draft.points), std::move(draft.cells)};
}

}  // namespace detail

/// Each segment of the curve is one edge of the mesh, with the same coordinates. The curve may have several pieces,
/// open or closed, that branch or end on the boundary. Tags: those of a rectangle, and one whose facet k is segment k.
template <CellType Cell>
  requires(Cell::dim == 2)
Mesh<Cell> fitted(const Vec<2>& low, const Vec<2>& high, const Curve& curve, const FittedOptions& options = {});

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/fitted/fitted.ipp"
#endif
