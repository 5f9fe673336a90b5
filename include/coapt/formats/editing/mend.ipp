// The bodies of what mend.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <set>
#include <string_view>
#include <utility>

#include "coapt/formats/data/orientation.hpp"
#include "coapt/formats/data/tags.hpp"
#include "coapt/formats/editing/mend.hpp"

namespace coapt::io::detail {

COAPT_FUNC Mender::Mender(const MeshData& data, int space, Quadrilaterals quadrilaterals)
    : data_(data), dim_(data.dim()), space_(space), quadrilaterals_(quadrilaterals) {}

COAPT_FUNC Mended Mender::mend() && {
  require(space_ == 3 || data_.planar(),
          "{} is not in a plane of constant z, which a mesh in 2D must be: z runs from {:g} to {:g}", data_.source,
          data_.bounds()[0][2], data_.bounds()[1][2]);
  take_cells();
  require(result_.cells.size() > 0, "{}: every cell names a corner twice", data_.source);
  const int turned = dim_ == space_ ? orient_solid(data_, result_.cells) : orient_sheets(data_, result_.cells);
  notify(turned, dim_ == space_ ? "cells turned since they were inside out"
                                : "cells turned since they faced against their neighbours");
  find_tags();
  drop_unused_points();
  return std::move(result_);
}

COAPT_FUNC void Mender::notify(std::size_t count, std::string_view what) {
  if (count > 0) {
    result_.notices.push_back(fmt::format("{}: {}: {}", data_.source, what, count));
  }
}

COAPT_FUNC std::string Mender::place(int cell) const {
  return fmt::format("the {} at {}", facts(data_.cells.shape(cell)).name,
                     place_text(centre(data_.points, data_.cells[cell])));
}

/// The main cells in their order, without those that repeat an earlier one.
COAPT_FUNC std::vector<int> Mender::distinct_cells() {
  std::vector<std::pair<std::array<int, 8>, int>> keys;
  for (int cell = 0; cell < data_.cells.size(); ++cell) {
    if (data_.cells.dim(cell) == dim_) {
      auto& key = keys.emplace_back(std::array<int, 8>{-1, -1, -1, -1, -1, -1, -1, -1}, cell).first;
      std::ranges::partial_sort_copy(data_.cells[cell], key);
    }
  }
  std::ranges::sort(keys);
  std::vector<int> cells;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i == 0 || keys[i].first != keys[i - 1].first) {
      cells.push_back(keys[i].second);
    }
  }
  notify(keys.size() - cells.size(), "cells left out since they repeat others");
  std::ranges::sort(cells);
  return cells;
}

/// Each corner once, in their order.
COAPT_FUNC void Mender::distinct_corners(std::span<const int> corners, std::vector<int>& result) {
  result.clear();
  for (const int corner : corners) {
    if (std::ranges::find(result, corner) == result.end()) {
      result.push_back(corner);
    }
  }
}

COAPT_FUNC void Mender::take_cells() {
  int collapsed = 0;
  int triangles = 0;
  int halved = 0;
  std::vector<int> corners;
  for (const int cell : distinct_cells()) {
    distinct_corners(data_.cells[cell], corners);
    CellShape shape = data_.cells.shape(cell);
    if (std::ssize(corners) <= dim_) {  // it has no extent, and leaves no hole
      ++collapsed;
      continue;
    }
    if (corners.size() < data_.cells[cell].size()) {
      if (dim_ == 3 || quadrilaterals_ == Quadrilaterals::only) {
        throw InputError(fmt::format("{}: {} names a corner twice, so it is a {} in disguise; mesh without such cells",
                                     data_.source, place(cell), dim_ == 3 ? "wedge or pyramid" : "triangle"));
      }
      shape = CellShape::triangle;
      ++triangles;
    }
    if (shape == CellShape::quadrilateral && quadrilaterals_ != Quadrilaterals::only) {
      start_at_diagonal(corners);
    }
    if (shape == CellShape::quadrilateral && quadrilaterals_ == Quadrilaterals::halved) {
      result_.cells.add(CellShape::triangle, std::array{corners[0], corners[1], corners[2]});
      result_.cells.add(CellShape::triangle, std::array{corners[2], corners[3], corners[0]});
      ++halved;
    } else {
      result_.cells.add(shape, corners);
    }
  }
  notify(collapsed, "cells left out since they name a corner twice and have no extent");
  notify(triangles, "quadrilaterals taken as triangles since they name a corner twice");
  notify(halved, "quadrilaterals cut into two triangles");
}

/// The diagonal that gives the better halves, which for a cell that is not convex is the one inside it. Between equals
/// a direction in space decides, so that the corner at which the file starts a cell never does.
COAPT_FUNC void Mender::start_at_diagonal(std::vector<int>& corners) const {
  const auto half = [&](int a) { return std::array{corners[a], corners[(a + 1) % 4], corners[(a + 2) % 4]}; };
  const auto balance = [&](int a) {
    return dot(area_vector(data_.points, half(a)), area_vector(data_.points, half(a + 2)));
  };
  const auto lean = [&](int a) {
    constexpr Point skew{1, std::numbers::sqrt2, std::numbers::sqrt3};
    return dot(skew, between(data_.points[corners[a]], data_.points[corners[a + 2]]));
  };
  const bool equal = std::abs(balance(1) - balance(0)) <= 1e-3 * std::abs(balance(0) + balance(1));
  const int diagonal = (equal ? std::abs(lean(1)) > std::abs(lean(0)) : balance(1) > balance(0)) ? 1 : 0;
  std::ranges::rotate(corners, corners.begin() + diagonal + (lean(diagonal) < 0 ? 2 : 0));
}

/// Of the two cells at an interior side, the one whose outward normal is the stored face's.
COAPT_FUNC std::optional<mesh::Facet> Mender::find_facet(const Incidence& incidence,
                                                         std::span<const int> corners) const {
  std::optional<mesh::Facet> found;
  if (corners.size() > 4) {
    return found;
  }
  const Side face(corners);
  const Side::Key key = face.key();
  for (const int cell : incidence.around(corners)) {
    for (int number = 0; number < side_count(result_.cells, cell); ++number) {
      const Side side(result_.cells, cell, number);
      if (side.key() == key && (!found || side.forward() == face.forward())) {
        found = mesh::Facet{cell, number};
      }
    }
  }
  return found;
}

COAPT_FUNC void Mender::find_tags() {
  notify(std::ranges::count_if(data_.tags, [&](const Tag& tag) { return tag.dim < dim_ - 1 && !is_shell(); }),
         fmt::format("tags of {} not used, since a condition needs tagged {}", dim_ == 3 ? "edges or points" : "points",
                     dim_ == 3 ? "faces" : "edges"));
  const auto tagged = tagged_cells(data_, dim_ - 1);
  if (tagged.empty()) {
    return;
  }
  const Incidence incidence(result_.cells, data_.points.size());
  for (const auto& [label, cells] : tagged) {
    std::vector<mesh::Facet> facets;
    std::set<Side::Key> seen;
    std::vector<int> corners;
    int stray = -1;
    for (const int cell : cells) {
      const auto facet = find_facet(incidence, data_.cells[cell]);
      if (facet && seen.insert(Side(data_.cells[cell]).key()).second) {
        facets.push_back(*facet);
      }
      distinct_corners(data_.cells[cell], corners);
      stray = facet || std::ssize(corners) < dim_ ? stray : cell;  // a collapsed face went with its cell
    }
    if (facets.empty()) {
      notify(cells.size(),
             fmt::format("the tag '{}' is not used, since none of its cells is a side of the mesh; cells", label));
    } else if (stray >= 0) {
      throw InputError(
          fmt::format("{}: the tag '{}' holds {}, which is not a side of any cell; tag only what is meshed",
                      data_.source, label, place(stray)));
    } else {
      result_.tags[label] = std::move(facets);
    }
  }
}

COAPT_FUNC void Mender::drop_unused_points() {
  std::vector<int> numbers(data_.points.size(), -1);
  for (const int corner : result_.cells.corners()) {
    numbers[corner] = 0;
  }
  std::vector<Point> used;
  for (int point = 0; point < std::ssize(numbers); ++point) {
    if (numbers[point] == 0) {
      numbers[point] = static_cast<int>(used.size());
      result_.sources.push_back(point);
      used.push_back(data_.points[point]);
    }
  }
  for (int& corner : result_.cells.corners()) {
    corner = numbers[corner];
  }
  notify(numbers.size() - used.size(), data_.cells.reduced() > 0
                                           ? "points dropped as further nodes of higher-order cells, or as unused"
                                           : "unused points dropped");
  if (is_shell()) {
    find_point_tags(used, numbers);
  }
  int point = 0;
  notify(std::ranges::count_if(first_equal(used), [&](int first) { return first != point++; }),
         "points that lie on others, where cells are not joined unless the mesh is welded");
}

/// Each dimension has numbers of its own, so a label that edges have too is theirs. A vertex may have a copy of its
/// point.
COAPT_FUNC void Mender::find_point_tags(std::span<const Point> used, std::span<const int> numbers) {
  auto tagged = tagged_cells(data_, 0);
  std::erase_if(tagged, [&](const auto& tag) { return result_.tags.contains(tag.first); });
  if (tagged.empty()) {
    return;
  }
  const PointTree tree(used);
  std::vector<double> sizes = local_sizes(data_);
  std::erase(sizes, 0.0);
  for (const auto& [label, cells] : tagged) {
    std::vector<int> nodes;
    for (const int cell : cells) {
      const int point = data_.cells[cell][0];
      int node = numbers[point];
      if (node < 0) {
        tree.search(data_.points[point], same_point * std::ranges::min(sizes), [&](int near) { node = near; });
      }
      nodes.push_back(node);
    }
    const auto strays = std::ranges::count(nodes, -1);
    notify(
        strays,
        fmt::format("the tag '{}' is not used, since it has points that are no nodes of the mesh; such points", label));
    if (strays == 0) {
      result_.point_tags[label] = std::move(nodes);
    }
  }
}

}  // namespace coapt::io::detail
