// The bodies of what fitted.hpp declares.
#pragma once

#include <array>
#include <map>

#include "coapt/mesh/fitted/fitted.hpp"

namespace coapt::mesh {

namespace detail {

/// For each segment, the side of the cell on its left, or of the one on its right if a hole lies on the left.
template <CellType Cell>
std::vector<Facet> curve_facets(const Draft<Cell::nodes>& draft, const Curve& curve, bool holes) {
  std::map<NodePair, Facet> sides;
  for (int cell = 0; cell < std::ssize(draft.cells); ++cell) {
    for (int side = 0; side < Cell::nodes; ++side) {
      if (const NodePair ends = facet_nodes<Cell>(draft.cells, {cell, side}); draft.fixed[ends[0]]) {
        sides[ends] = {cell, side};
      }
    }
  }
  std::vector<Facet> facets;
  bool hollow = false;
  for (const auto [a, b] : curve.cells()) {
    const auto left = sides.find({draft.curve_nodes[a], draft.curve_nodes[b]});
    const auto right = sides.find({draft.curve_nodes[b], draft.curve_nodes[a]});
    require(left != sides.end() || right != sides.end(), "the curve at {} lies within a hole; leave that part out",
            to_text(curve.points()[a]));
    hollow = hollow || left == sides.end() || right == sides.end();
    facets.push_back((left != sides.end() ? left : right)->second);
  }
  require(hollow || !holes, "holes were asked for, but the curve has no loop");
  return facets;
}

}  // namespace detail

template <CellType Cell>
  requires(Cell::dim == 2)
Mesh<Cell> fitted(const Vec<2>& low, const Vec<2>& high, const Curve& curve, const FittedOptions& options) {
  double longest = 0;
  for (int segment = 0; segment < curve.cell_count(); ++segment) {
    longest = std::max(longest, curve.map(segment).size());
  }
  require_positive("the size of the cells", options.size.value_or(longest));
  require(options.grading > 0 && options.grading <= 1, "the grading must lie in (0, 1], not {}", options.grading);
  const detail::Outline outline(low, high, curve, options.size.value_or(longest), options.grading);
  auto draft = detail::draft<Cell>(outline, options.holes);
  require(draft.has_value(),
          "no mesh of {}s was found: the curve comes much closer to itself or to the boundary than its segments are "
          "long; shorten them there",
          Cell::name);
  auto facets = detail::curve_facets<Cell>(*draft, curve, options.holes);
  Mesh<Cell> result = detail::without_unused_points<Cell>(*std::move(draft));
  constexpr std::array names{"bottom", "right", "top", "left"};
  for (int side = 0; side < 4; ++side) {
    result.tag(names[side], [&](const Vec<2>& x) { return outline.on_side(x, side); });
  }
  result.tag(options.tag, std::move(facets));
  return renumbered(result);
}

}  // namespace coapt::mesh
