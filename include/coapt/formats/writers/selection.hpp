// The part of a mesh that a format can hold, and its tags as the numbers that formats give to cells.
#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <concepts>
#include <map>
#include <numeric>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "coapt/formats/data/measures.hpp"

namespace coapt::io::detail {

/// The given cells in the given order, with all points and without notices.
inline MeshData select_cells(const MeshData& data, std::span<const int> cells) {
  MeshData result{.source = data.source, .points = data.points, .tags = data.tags, .point_arrays = data.point_arrays};
  std::vector<int> numbers(data.cells.size(), -1);
  for (const int cell : cells) {
    numbers[cell] = result.cells.size();
    result.cells.add(data.cells.shape(cell), data.cells[cell]);
  }
  for (Tag& tag : result.tags) {
    std::ranges::transform(tag.cells, tag.cells.begin(), [&](int cell) { return numbers[cell]; });
    std::erase(tag.cells, -1);
  }
  std::erase_if(result.tags, [](const Tag& tag) { return tag.cells.empty(); });
  for (const auto& [name, components, values] : data.cell_arrays) {
    std::vector<double>& kept = result.cell_arrays.emplace_back(DataArray{name, components, {}}).values;
    for (const std::ptrdiff_t cell : cells) {
      kept.insert(kept.end(), values.begin() + cell * components, values.begin() + (cell + 1) * components);
    }
  }
  return result;
}

/// With every side on the boundary of the volume as a cell that faces outwards. New cells have zeros in the arrays.
inline MeshData with_boundary(MeshData data) {
  std::map<Side::Key, std::vector<int>> stored;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    if (data.cells.dim(cell) == 2 && data.cells[cell].size() <= 4) {
      stored[Side(data.cells[cell]).key()].push_back(cell);
    }
  }
  Cells added;
  for_each_side(data.cells, 3, [&](std::span<const SideUse> uses) {
    if (uses.size() > 1) {
      return;
    }
    const Side side(data.cells, uses[0].cell, uses[0].side);
    std::vector<int> corners(side.corners().begin(), side.corners().end());
    if (cell_measure(data.points, data.cells, uses[0].cell) < 0) {
      std::ranges::reverse(corners);
    }
    if (const auto found = stored.find(uses[0].key); found != stored.end()) {
      std::ranges::for_each(found->second, [&](int cell) { std::ranges::copy(corners, data.cells[cell].begin()); });
    } else {
      added.add(corners.size() == 3 ? CellShape::triangle : CellShape::quadrilateral, corners);
    }
  });
  data.add_cells(added);
  return data;
}

/// Tags with numbers that differ within each dimension.
class NumberedTags {
 public:
  struct Entry {
    std::string name;  ///< may be empty
    int number;
    int dim;
  };

  /// A tag keeps its number if that is free and at least `least`. Otherwise it gets a new one, and is named by its
  /// label.
  NumberedTags(const MeshData& data, int least) : starts_(data.cells.size() + 2) {
    std::set<int> taken;
    std::set<std::pair<int, int>> kept;
    for (const Tag& tag : data.tags) {
      taken.insert(tag.number.value_or(0));
      std::ranges::for_each(tag.cells, [&](int cell) { ++starts_[cell + 2]; });
    }
    layers_ = std::ranges::max(starts_);
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    numbers_.resize(starts_.back());
    int fresh = 0;
    for (const Tag& tag : data.tags) {
      if (tag.number && *tag.number >= least && kept.emplace(tag.dim, *tag.number).second) {
        entries_.push_back({tag.name, *tag.number, tag.dim});
      } else {
        do {
          ++fresh;
        } while (taken.contains(fresh));
        entries_.push_back({tag.label(), fresh, tag.dim});
      }
      std::ranges::for_each(tag.cells, [&](int cell) { numbers_[starts_[cell + 1]++] = entries_.back().number; });
    }
  }

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// The most tags that one cell has.
  [[nodiscard]] std::size_t layers() const { return layers_; }

  [[nodiscard]] std::span<const int> of(int cell) const {
    return std::span(numbers_).subspan(starts_[cell], starts_[cell + 1] - starts_[cell]);
  }

 private:
  std::vector<Entry> entries_;
  std::vector<std::size_t> starts_;
  std::vector<int> numbers_;
  std::size_t layers_ = 0;
};

/// What a file could not keep, in sentences.
using Losses = std::vector<std::string>;

/// Notes the arrays that `kept` refuses.
template <std::predicate<const DataArray&> Kept>
void lose_arrays(std::span<const DataArray> arrays, std::string_view kind, const Kept& kept, Losses& losses) {
  std::vector<std::string_view> names;
  for (const DataArray& array : arrays) {
    if (!kept(array)) {
      names.push_back(array.name);
    }
  }
  if (!names.empty()) {
    losses.push_back(fmt::format("{} arrays left out: {}", kind, fmt::join(names, ", ")));
  }
}

inline void lose_overlaps(const NumberedTags& tags, Losses& losses) {
  if (tags.layers() > 1) {
    losses.emplace_back("a cell with several tags keeps only the first");
  }
}

}  // namespace coapt::io::detail
