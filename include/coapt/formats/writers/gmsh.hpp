// Writes a mesh in version 2.2 of Gmsh's ASCII format, which the most programs read.
#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <numeric>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/formats/data/tags.hpp"
#include "coapt/formats/gmsh/types.hpp"
#include "coapt/formats/writers/selection.hpp"

namespace coapt::io::detail {

/// Gmsh has no way to escape a character, so one that would end the name is replaced.
inline std::string gmsh_name(std::string_view name, Losses& losses) {
  std::string text = printable(name);
  std::ranges::replace(text, '"', '\'');
  if (text != name) {
    losses.push_back(fmt::format("the name {} is written as {}", printable(name), text));
  }
  return '"' + text + '"';
}

/// `owners` has the point or the cell of each node or element.
inline void put_views(std::string& text, std::span<const DataArray> arrays, bool of_points, std::span<const int> owners,
                      Losses& losses) {
  const auto fits = [](const DataArray& array) {
    return array.components == 1 || array.components == 3 || array.components == 9;
  };
  lose_arrays(arrays, of_points ? "point" : "cell", fits, losses);
  const std::string_view section = of_points ? "NodeData" : "ElementData";
  std::set<std::string> names;
  for (const DataArray& array : arrays) {
    if (!fits(array) || (!of_points && array.name == "gmsh:geometrical" && holds_tags(array))) {
      continue;
    }
    const std::string name = gmsh_name(array.name, losses);
    if (!names.insert(name).second) {  // it would be read as more of the first
      losses.push_back(fmt::format("a second array named {} is left out", name));
      continue;
    }
    text += fmt::format("${}\n1\n{}\n1\n0\n3\n0\n{}\n{}\n", section, name, array.components, owners.size());
    for (std::size_t number = 0; const std::size_t owner : owners) {
      const auto values = std::span(array.values).subspan(owner * array.components, array.components);
      fmt::format_to(std::back_inserter(text), "{} {}\n", ++number, fmt::join(values, " "));
    }
    text += fmt::format("$End{}\n", section);
  }
}

/// The entity of each cell. Gmsh gives a group to a whole entity, so only cells of the same tags share one. As far as
/// that allows, those that came from Gmsh keep their numbers.
inline std::vector<int> gmsh_entities(const MeshData& data, const NumberedTags& tags) {
  const DataArray* stored = find_array(data.cell_arrays, "gmsh:geometrical");
  const bool usable = stored != nullptr && holds_tags(*stored);
  std::map<std::vector<int>, int> numbers;
  std::set<std::pair<int, int>> taken;
  std::vector<int> entities;
  std::vector<int> key;
  int fresh = 0;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    key = {data.cells.dim(cell), usable ? static_cast<int>(stored->values[cell]) : 0};
    key.insert(key.end(), tags.of(cell).begin(), tags.of(cell).end());
    const auto [entry, first] = numbers.try_emplace(key, key[1]);
    while (first && (entry->second <= 0 || !taken.emplace(key[0], entry->second).second)) {
      entry->second = ++fresh;
    }
    entities.push_back(entry->second);
  }
  return entities;
}

inline std::string encode_gmsh(const MeshData& data, Losses& losses) {
  const NumberedTags tags(data, 1);
  std::string names;
  for (const auto& [name, number, dim] : tags.entries()) {
    names += name.empty() ? "" : fmt::format("{} {} {}\n", dim, number, gmsh_name(name, losses));
  }
  std::string text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
  const auto out = std::back_inserter(text);
  if (!names.empty()) {
    fmt::format_to(out, "$PhysicalNames\n{}\n{}$EndPhysicalNames\n", std::ranges::count(names, '\n'), names);
  }
  fmt::format_to(out, "$Nodes\n{}\n", data.points.size());
  for (std::size_t number = 0; const Point& x : data.points) {
    fmt::format_to(out, "{} {} {} {}\n", ++number, x[0], x[1], x[2]);
  }
  std::vector<int> cells;  // of each element: as in Gmsh's own files, a cell is repeated for each further tag
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    cells.insert(cells.end(), std::max<std::size_t>(tags.of(cell).size(), 1), cell);
  }
  if (tags.layers() > 1) {
    losses.emplace_back("a cell with several tags is written once for each");
  }
  const std::vector<int> entities = gmsh_entities(data, tags);
  fmt::format_to(out, "$EndNodes\n$Elements\n{}\n", cells.size());
  for (std::size_t element = 0, copy = 0; element < cells.size(); ++element) {
    const int cell = cells[element];
    copy = element > 0 && cells[element - 1] == cell ? copy + 1 : 0;
    const int group = tags.of(cell).empty() ? 0 : tags.of(cell)[copy];
    const auto type =
        std::ranges::find(gmsh_types.begin() + 1, gmsh_types.end(), data.cells.shape(cell), &GmshType::shape);
    fmt::format_to(out, "{} {} 2 {} {}", element + 1, type - gmsh_types.begin(), group, entities[cell]);
    for (const int corner : data.cells[cell]) {
      fmt::format_to(out, " {}", corner + 1);
    }
    text += '\n';
  }
  text += "$EndElements\n";
  std::vector<int> points(data.points.size());
  std::iota(points.begin(), points.end(), 0);
  put_views(text, data.point_arrays, true, points, losses);
  put_views(text, data.cell_arrays, false, cells, losses);
  return text;
}

}  // namespace coapt::io::detail
