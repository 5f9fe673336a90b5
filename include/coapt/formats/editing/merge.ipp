// The bodies of what merge.hpp declares.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/formats/data/points.hpp"
#include "coapt/formats/editing/merge.hpp"

namespace coapt::io {

namespace detail {

/// The arrays that every part has. A part without points, or without cells, has no say in theirs.
inline void merge_arrays(std::span<const MeshData> parts, bool of_points, MeshData& whole) {
  const auto member = of_points ? &MeshData::point_arrays : &MeshData::cell_arrays;
  std::vector<DataArray>& arrays = whole.*member;
  std::map<std::string, std::size_t> places;
  std::size_t size = 0;
  for (const MeshData& part : parts) {
    for (const DataArray& array : part.*member) {
      const auto [place, fresh] = places.emplace(array.name, arrays.size());
      DataArray& sum = fresh ? arrays.emplace_back(DataArray{array.name, array.components, {}}) : arrays[place->second];
      if (sum.components == array.components && sum.values.size() == size * sum.components) {
        sum.values.insert(sum.values.end(), array.values.begin(), array.values.end());
      }
    }
    size += of_points ? part.points.size() : part.cells.size();
  }
  std::erase_if(arrays, [&](const DataArray& array) {
    const bool partial = array.values.size() != size * array.components;
    if (partial) {
      whole.notify("the {} array '{}' is left out, since not every part has it", of_points ? "point" : "cell",
                   array.name);
    }
    return partial;
  });
}

inline std::vector<Tag> merge_tags(std::span<const MeshData> parts) {
  std::vector<Tag> tags;
  std::map<std::pair<int, std::string>, std::size_t> places;
  int first_cell = 0;
  for (const MeshData& part : parts) {
    for (const Tag& tag : part.tags) {
      const auto [place, fresh] = places.emplace(std::pair{tag.dim, tag.label()}, tags.size());
      Tag& sum = fresh ? tags.emplace_back(Tag{tag.name, tag.number, tag.dim, {}}) : tags[place->second];
      if (sum.number != tag.number) {
        sum.name = tag.label();
        sum.number.reset();
      }
      for (const int cell : tag.cells) {
        sum.cells.push_back(first_cell + cell);
      }
    }
    first_cell += part.cells.size();
  }
  return tags;
}

/// The points and cells of the parts, one after another.
inline MeshData concatenate(std::span<const MeshData> parts, std::string source) {
  MeshData whole{.source = std::move(source), .tags = merge_tags(parts)};
  for (const MeshData& part : parts) {
    whole.cells.append(part.cells, static_cast<int>(whole.points.size()));
    whole.points.insert(whole.points.end(), part.points.begin(), part.points.end());
    whole.notices.insert(whole.notices.end(), part.notices.begin(), part.notices.end());
  }
  merge_arrays(parts, true, whole);
  merge_arrays(parts, false, whole);
  return whole;
}

COAPT_FUNC MeshData join_pieces(std::span<const MeshData> pieces) {
  MeshData whole = concatenate(pieces, pieces[0].source);
  std::vector<int> targets = first_equal(whole.points);
  int start = 0;
  int shared = 0;
  for (const MeshData& piece : pieces) {
    for (int point = start; point < start + std::ssize(piece.points); ++point) {
      shared += targets[point] < start ? 1 : 0;
      targets[point] = targets[point] < start ? targets[point] : point;
    }
    start += static_cast<int>(piece.points.size());
  }
  for (int& corner : whole.cells.corners()) {
    corner = targets[corner];
  }
  whole.notify("its {} pieces are joined; points that they repeat: {}", pieces.size(), shared);
  return whole;
}

COAPT_FUNC void weld(MeshData& data) {
  const std::vector<double> sizes = local_sizes(data);
  const PointTree tree(data);
  std::vector<int> targets(data.points.size(), -1);
  int welded = 0;
  for (int& corner : data.cells.corners()) {
    if (targets[corner] < 0) {
      targets[corner] = corner;
      tree.search(data.points[corner], same_point * sizes[corner], [&](int other) {
        if (targets[other] < 0 && distance(data.points[other], data.points[corner]) <= same_point * sizes[other]) {
          targets[other] = corner;
          ++welded;
        }
      });
    }
    corner = targets[corner];
  }
  if (welded > 0) {
    data.notify("points welded to others: {}", welded);
  }
}

}  // namespace detail

COAPT_FUNC MeshData merge(std::span<const MeshData> parts, MergeOptions options) {
  require(!parts.empty(), "there are no meshes to merge");
  std::string source;
  for (const MeshData& part : parts) {
    part.check();
    require(part.dim() == parts[0].dim(), "cannot merge {}, of dimension {}, with {}, of dimension {}", parts[0].source,
            parts[0].dim(), part.source, part.dim());
    source += (source.empty() ? "" : " + ") + part.source;
  }
  MeshData whole = detail::concatenate(parts, std::move(source));
  if (options.weld) {
    detail::weld(whole);
  }
  return whole;
}

}  // namespace coapt::io
