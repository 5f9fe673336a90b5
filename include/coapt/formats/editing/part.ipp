// The bodies of what part.hpp declares.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/formats/editing/part.hpp"

namespace coapt::io {

COAPT_FUNC MeshData part_of(const MeshData& whole, std::string_view label) {
  const auto named = [&](const Tag& tag) {
    return tag.name == label || (tag.number && std::to_string(*tag.number) == label);
  };
  const auto count = std::ranges::count_if(whole.tags, named);
  require(count > 0, "{} has no tag '{}'; it has: {}", whole.source, label,
          coapt::detail::listed(whole.tags, &Tag::label));
  require(count == 1, "{} has a tag '{}' in several dimensions; give the one that is meant a name of its own",
          whole.source, label);
  const Tag& chosen = *std::ranges::find_if(whole.tags, named);
  std::vector<bool> used(whole.points.size());
  std::vector<int> kept = chosen.cells;
  for (const int cell : kept) {
    std::ranges::for_each(whole.cells[cell], [&](int point) { used[point] = true; });
  }
  for (int cell = 0; cell < whole.cells.size(); ++cell) {
    if (whole.cells.dim(cell) < chosen.dim &&
        std::ranges::all_of(whole.cells[cell], [&](int point) { return used[point]; })) {
      kept.push_back(cell);
    }
  }
  MeshData part{.source = whole.source,
                .format = whole.format,
                .points = whole.points,
                .tag_array = whole.tag_array,
                .point_arrays = whole.point_arrays,
                .notices = whole.notices};
  std::vector<int> places(whole.cells.size(), -1);
  for (const int cell : kept) {
    places[cell] = part.cells.size();
    part.cells.add(whole.cells.shape(cell), whole.cells[cell]);
  }
  for (const DataArray& array : whole.cell_arrays) {
    DataArray& own = part.cell_arrays.emplace_back(DataArray{array.name, array.components, {}});
    for (const std::ptrdiff_t cell : kept) {
      std::copy_n(array.values.begin() + cell * array.components, array.components, std::back_inserter(own.values));
    }
  }
  for (Tag tag : whole.tags) {
    std::erase_if(tag.cells, [&](int cell) { return places[cell] < 0; });
    std::ranges::for_each(tag.cells, [&](int& cell) { cell = places[cell]; });
    if (!tag.cells.empty()) {
      part.tags.push_back(std::move(tag));
    }
  }
  return part;
}

}  // namespace coapt::io
