// Writes a surface as ASCII STL, which unlike the binary form keeps every digit and the names of its parts.
#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <climits>
#include <iterator>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "coapt/formats/writers/selection.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io::detail {

/// A polygon is a fan of triangles round its first corner.
inline void put_facets(std::string& text, std::span<const Point> points, std::span<const int> corners) {
  for (std::size_t a = 2; a < corners.size(); ++a) {
    const std::array triangle{corners[0], corners[a - 1], corners[a]};
    const auto out = std::back_inserter(text);
    fmt::format_to(out, "facet normal {:g}\n outer loop\n", fmt::join(unit(area_vector(points, triangle)), " "));
    for (const int corner : triangle) {
      fmt::format_to(out, "  vertex {}\n", fmt::join(points[corner], " "));
    }
    text += " endloop\nendfacet\n";
  }
}

inline std::string encode_stl(const MeshData& data, Losses& losses) {
  const NumberedTags tags(data, INT_MIN);
  const auto none = [](const DataArray& /*array*/) { return false; };
  lose_arrays(data.point_arrays, "point", none, losses);
  lose_arrays(data.cell_arrays, "cell", none, losses);
  lose_overlaps(tags, losses);
  if (data.cells.count(CellShape::triangle) < data.cells.size()) {
    losses.emplace_back("quadrilaterals and polygons are cut into triangles");
  }
  std::map<int, std::string> labels;
  for (const auto& [name, number, dim] : tags.entries()) {
    labels[number] = name.empty() ? std::to_string(number) : printable(name);
  }
  if (std::ranges::any_of(data.tags, [](const Tag& tag) { return tag.number && !tag.name.empty(); })) {
    losses.emplace_back("tags keep their names, and are numbered anew");
  }
  std::map<std::string, std::string> solids;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    put_facets(solids[tags.of(cell).empty() ? "" : labels[tags.of(cell)[0]]], data.points, data.cells[cell]);
  }
  std::string text;
  for (const auto& [name, facets] : solids) {
    fmt::format_to(std::back_inserter(text), "solid {0}\n{1}endsolid {0}\n", name, facets);
  }
  return text;
}

}  // namespace coapt::io::detail
