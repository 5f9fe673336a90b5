// The bodies of what tags.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "coapt/core/lists.hpp"
#include "coapt/formats/data/tags.hpp"

namespace coapt::io::detail {

COAPT_FUNC std::map<std::string, std::vector<int>> tagged_cells(const MeshData& data, int dim) {
  std::map<std::string, std::vector<int>> named;
  std::map<std::string, std::vector<int>> numbered;
  const auto add = [](std::vector<int>& cells, const Tag& tag) {
    cells.insert(cells.end(), tag.cells.begin(), tag.cells.end());
  };
  for (const Tag& tag : data.tags) {
    if (tag.dim == dim && !tag.label().empty()) {
      add(named[tag.label()], tag);
    }
    if (tag.dim == dim && tag.number && !tag.name.empty()) {
      add(numbered[std::to_string(*tag.number)], tag);
    }
  }
  named.merge(numbered);
  for (auto& [label, cells] : named) {
    coapt::detail::sort_unique(cells);
  }
  return named;
}

/// The cell arrays that are taken for tags, in this order and in either case.
inline constexpr std::array<std::string_view, 20> usual_tag_arrays{
    "cellentityids", "modelfaceid", "gmsh:physical", "medit:ref",   "material",     "attribute", "region",
    "modelregionid", "regionid",    "materialid",    "materialids", "element_sets", "cell_tags", "facet_tags",
    "tag",           "tags",        "label",         "labels",      "marker",       "markers"};

COAPT_FUNC void TagCollector::add(int dim, int number, int cell) {
  std::vector<int>& cells = cells_[{dim, number}];
  if (cells.empty() || cells.back() != cell) {
    cells.push_back(cell);
  }
}

COAPT_FUNC std::vector<Tag> TagCollector::finish() && {
  std::vector<Tag> tags;
  for (auto& [key, cells] : cells_) {
    const auto name = names_.find(names_.contains(key) ? key : std::pair{any_dim, key.second});
    std::ranges::sort(cells);
    tags.push_back({name == names_.end() ? "" : name->second, key.second, key.first, std::move(cells)});
  }
  return tags;
}

COAPT_FUNC bool holds_tags(const DataArray& array) {
  return array.components == 1 && std::ranges::all_of(array.values, is_int);
}

COAPT_FUNC void take_own_tags(MeshData& data, const std::vector<DataArray>& fields) {
  TagCollector tags;
  for (const auto& [name, components, values] : fields) {
    if (name.starts_with(own_name_prefix) && values.size() % 2 == 0 && std::ranges::all_of(values, is_int)) {
      for (std::size_t i = 0; i < values.size(); i += 2) {
        tags.name(static_cast<int>(values[i + 1]), static_cast<int>(values[i]), name.substr(own_name_prefix.size()));
      }
    }
  }
  const auto own = [](const DataArray& array) { return array.name.starts_with(own_tag_array) && holds_tags(array); };
  for (const DataArray& array : data.cell_arrays) {
    for (int cell = 0, size = own(array) ? data.cells.size() : 0; cell < size; ++cell) {
      if (array.values[cell] >= 0) {
        tags.add(data.cells.dim(cell), static_cast<int>(array.values[cell]), cell);
      }
    }
  }
  if (std::erase_if(data.cell_arrays, own) > 0) {
    data.tags = std::move(tags).finish();
    data.tag_array = own_tag_array;
  }
}

COAPT_FUNC void fold_numbers(std::vector<Tag>& tags) {
  for (Tag& tag : tags) {
    if (const auto value = to_number(tag.name);
        value && is_int(*value) && std::to_string(std::lround(*value)) == tag.name) {
      tag = {"", static_cast<int>(*value), tag.dim, std::move(tag.cells)};
    }
  }
  for (Tag& tag : tags) {
    const auto named = std::ranges::find_if(
        tags, [&](const Tag& other) { return !other.name.empty() && !other.number && other.cells == tag.cells; });
    if (tag.name.empty() && named != tags.end()) {
      named->number = std::exchange(tag.number, std::nullopt);
    }
  }
  std::erase_if(tags, [](const Tag& tag) { return tag.label().empty(); });
}

COAPT_FUNC void unite_repeats(MeshData& data) {
  std::vector<int> first_tags(data.cells.size(), -1);
  for (int k = 0; k < std::ssize(data.tags); ++k) {
    const bool rivalled = std::ranges::count(data.tags, data.tags[k].dim, &Tag::dim) > 1;
    std::ranges::for_each(data.tags[k].cells, [&](int cell) { first_tags[cell] = rivalled ? k : -1; });
  }
  const int dim = data.dim();
  const auto same = [&](int a, int b) {
    return data.cells.shape(a) == data.cells.shape(b) && first_tags[a] != first_tags[b] &&
           (data.cells.dim(a) == dim ? std::ranges::is_permutation(data.cells[a], data.cells[b])
                                     : std::ranges::equal(data.cells[a], data.cells[b]));
  };
  // By its lowest point, each cell has few others to be compared with. Those around a hub are passed over.
  constexpr int most = 200;
  std::vector<int> latest(data.points.size(), -1);
  std::vector<int> earlier(data.cells.size(), -1);
  std::vector<int> originals(data.cells.size());
  std::vector<int> kept;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    int& head = latest[std::ranges::min(data.cells[cell])];
    originals[cell] = cell;
    for (int other = first_tags[cell] < 0 ? -1 : head, tried = 0; other >= 0 && tried < most;
         other = earlier[other], ++tried) {
      originals[cell] = first_tags[other] >= 0 && same(cell, other) ? other : originals[cell];
    }
    if (originals[cell] == cell) {
      earlier[cell] = std::exchange(head, cell);
      kept.push_back(cell);
    }
  }
  if (std::ssize(kept) < data.cells.size()) {
    for (Tag& tag : data.tags) {
      std::ranges::for_each(tag.cells, [&](int& cell) { cell = originals[cell]; });
      coapt::detail::sort_unique(tag.cells);
    }
    data.keep_cells(kept);
  }
}

COAPT_FUNC std::string usual_tag_array(const MeshData& data) {
  for (const std::string_view usual : usual_tag_arrays) {
    for (const DataArray& array : data.cell_arrays) {
      if (lower_case(array.name) == usual && holds_tags(array)) {
        return array.name;
      }
    }
  }
  return "";
}

COAPT_FUNC void tag_by_array(MeshData& data, const std::string& name) {
  const DataArray& array = data.cell_array(name);
  require(holds_tags(array), "{}: the cell array '{}' cannot give tags, since it is not one whole number a cell",
          data.source, name);
  TagCollector tags;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    tags.add(data.cells.dim(cell), static_cast<int>(array.values[cell]), cell);
  }
  data.tags = std::move(tags).finish();
  data.tag_array = name;
}

}  // namespace coapt::io::detail
