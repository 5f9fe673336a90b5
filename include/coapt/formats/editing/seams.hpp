// Finds where the parts of a mesh lie against each other without being joined.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "coapt/formats/data/measures.hpp"
#include "coapt/formats/data/points.hpp"
#include "coapt/formats/data/sides.hpp"

namespace coapt::io::detail {

/// The middle of a side of the boundary that lies on another one, as closely as points that are the same. The two need
/// not match, but share no corner: those that do may part at a sharp angle.
inline std::optional<Point> find_seam(const MeshData& data) {
  std::vector<Side> sides;
  std::vector<Point> centres;
  for_each_side(data.cells, data.dim(), [&](std::span<const SideUse> uses) {
    if (uses.size() == 1) {
      centres.push_back(centre(data.points, sides.emplace_back(data.cells, uses[0].cell, uses[0].side).corners()));
    }
  });
  const std::vector<double> sizes = local_sizes(data);
  const auto size_of = [&](const Side& side) {
    return sizes[std::ranges::min(side.corners(), {}, [&](int point) { return sizes[point]; })];
  };
  const PointTree tree(centres);
  std::optional<Point> found;
  for (std::size_t k = 0; k < sides.size() && !found; ++k) {
    const auto corners = sides[k].corners();
    double radius = same_point * size_of(sides[k]);
    std::ranges::for_each(corners,
                          [&](int point) { radius = std::max(radius, distance(centres[k], data.points[point])); });
    tree.search(centres[k], radius, [&](int other) {
      if (std::ranges::find_first_of(corners, sides[other].corners()) == corners.end() &&
          distance_to(data.points, corners, centres[other]) <=
              same_point * std::min(size_of(sides[k]), size_of(sides[other]))) {
        found = centres[other];
      }
    });
  }
  return found;
}

}  // namespace coapt::io::detail
