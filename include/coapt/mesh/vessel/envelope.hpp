// The closed surface round a lumen: the halves of the wall's quadrilaterals, and a flat cap on each end.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/mesh/fitted/fitted.hpp"
#include "coapt/mesh/quads/quality.hpp"
#include "coapt/mesh/vessel/repair.hpp"

namespace coapt::mesh::detail {

/// The wall's nodes come first, with their numbers.
struct Envelope {
  Skin skin;
  std::vector<std::string> names;  ///< of each triangle: "wall", or that of its end
};

/// It turns as a cap that faces outwards does.
inline Loop rim_of(const Mesh<Quadrilateral, 3>& wall, const std::string& end) {
  std::multimap<int, int> edges;
  for (const Facet facet : wall.facets(end)) {
    edges.emplace(wall.nodes(facet)[1], wall.nodes(facet)[0]);
  }
  return chain(std::move(edges))[0];
}

/// Closes a flat rim by triangles as large as its edges.
inline void add_cap(Skin& skin, const Loop& rim) {
  const Opening end(skin.places(rim));
  const Vec<3> u = (skin.points[rim[1]] - skin.points[rim[0]]).normalized();
  const Vec<3> v = end.normal.cross(u);
  const double size = end.perimeter / static_cast<double>(rim.size());
  std::vector<Vec<2>> outline;
  Eigen::AlignedBox2d box;
  for (const Vec<3>& x : skin.places(rim)) {
    box.extend(outline.emplace_back((x - end.centre).dot(u), (x - end.centre).dot(v)));
  }
  const auto plane =
      fitted<Triangle>(box.min().array() - 3 * size, box.max().array() + 3 * size, polygon(outline), {.size = size});
  std::vector<int> numbers(plane.node_count(), -1);
  for (std::size_t k = 0; k < rim.size(); ++k) {
    numbers[plane.nodes(plane.facets("curve")[k])[0]] = rim[k];
  }
  for (int cell = 0; cell < plane.cell_count(); ++cell) {
    if (geometry::winding_number(outline, plane.map(cell).centre()) != 0) {
      for (int& node : skin.triangles.emplace_back(plane.cells()[cell])) {
        const Vec<2>& x = plane.points()[node];
        node = numbers[node] = numbers[node] < 0 ? skin.add(end.centre + x.x() * u + x.y() * v) : numbers[node];
      }
    }
  }
}

/// Each quadrilateral is halved along its shorter diagonal.
inline Envelope envelope(const Mesh<Quadrilateral, 3>& wall) {
  Envelope result{.skin = {wall.points(), {}}, .names = {}};
  Skin& skin = result.skin;
  for (auto nodes : wall.cells()) {
    const auto diagonal = [&](int k) { return (skin.points[nodes[k + 2]] - skin.points[nodes[k]]).norm(); };
    std::rotate(nodes.begin(), nodes.begin() + (diagonal(1) < diagonal(0) ? 1 : 0), nodes.end());
    skin.triangles.push_back({nodes[0], nodes[1], nodes[2]});
    skin.triangles.push_back({nodes[0], nodes[2], nodes[3]});
  }
  result.names.resize(skin.size(), "wall");
  for (const auto& [name, facets] : wall.tags()) {
    add_cap(skin, rim_of(wall, name));
    result.names.resize(skin.size(), name);
  }
  if (const auto pairs = crossed_triangles(skin); !pairs.empty()) {
    refuse_at(skin.corners(pairs[0][0])[0], "the new wall passes through itself or through an end",
              "ask for smaller cells, or part the walls there");
  }
  return result;
}

}  // namespace coapt::mesh::detail
