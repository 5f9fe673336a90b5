// The bodies of what faces.hpp declares.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/formats/data/measures.hpp"
#include "coapt/formats/data/points.hpp"
#include "coapt/formats/data/sides.hpp"
#include "coapt/formats/editing/faces.hpp"

namespace coapt::io {

namespace detail {

/// The point of the mesh that has the GlobalNodeID of each point of the faces, or -1.
inline std::vector<int> points_by_identifier(const MeshData& mesh, const MeshData& faces) {
  std::vector<int> result(faces.points.size(), -1);
  const DataArray* ours = find_array(mesh.point_arrays, "GlobalNodeID");
  const DataArray* theirs = find_array(faces.point_arrays, "GlobalNodeID");
  if (ours == nullptr || theirs == nullptr || ours->components != 1 || theirs->components != 1) {
    return result;
  }
  std::map<double, int> wanted;
  for (const double id : theirs->values) {
    if (is_int(id)) {
      wanted[id] = -1;
    }
  }
  for (int point = 0; point < std::ssize(ours->values); ++point) {
    if (const auto found = wanted.find(ours->values[point]); is_int(ours->values[point]) && found != wanted.end()) {
      found->second = point;
    }
  }
  std::ranges::transform(theirs->values, result.begin(), [&](double id) { return is_int(id) ? wanted[id] : -1; });
  return result;
}

/// Finds the cells of one file among the cells and the sides of another.
class FaceMatcher {
 public:
  FaceMatcher(const MeshData& mesh, const MeshData& faces)
      : mesh_(mesh), faces_(faces), incidence_(mesh.cells, mesh.points.size()), candidates_(faces.points.size()) {
    const std::vector<double> sizes = local_sizes(faces);
    const std::vector<int> identified = points_by_identifier(mesh, faces);
    const double smallest = faces.dim() == 0 ? smallest_size() : 0;  // a vertex has no size of its own
    std::optional<PointTree> tree;
    for (const int point : faces.cells.corners()) {
      std::vector<int>& found = candidates_[point];
      const double radius = same_point * std::max(sizes[point], smallest);
      if (!found.empty()) {
        continue;
      }
      if (const int same = identified[point];
          same >= 0 && !incidence_.at(same).empty() && distance(mesh.points[same], faces.points[point]) <= radius) {
        found.push_back(same);
      } else {
        (tree ? *tree : tree.emplace(mesh)).search(faces.points[point], radius, [&](int near) {
          found.push_back(near);
        });
      }
    }
    if (mesh.cells.reduced() > 0) {
      find_further_nodes(sizes);
    }
  }

  /// Of the faces. SimVascular writes a side of higher order as a polygon of all its nodes, even if that is an edge.
  [[nodiscard]] int dim() const { return further_.empty() ? faces_.dim() : std::min(faces_.dim(), mesh_.dim() - 1); }

  struct Match {
    int cell = -1;             ///< if the mesh already stores the face as a cell
    std::vector<int> corners;  ///< in the order of the face's; none for a piece that has no corner of its side
  };

  [[nodiscard]] Match match(int face) const {
    const auto corners = faces_.cells[face];
    for (const int corner : corners) {
      if (candidates_[corner].empty() && !further_.contains(corner)) {
        refuse_point(corner);
      }
    }
    if (std::ranges::any_of(corners, [&](int corner) { return further_.contains(corner); })) {
      return match_piece(corners);
    }
    Match result;
    for (const int start : candidates_[corners[0]]) {
      for (const int cell : incidence_.at(start)) {
        if (mesh_.cells.shape(cell) == faces_.cells.shape(face) && fits(corners, mesh_.cells[cell], result.corners)) {
          return {cell, result.corners};
        }
        for (int side = 0; result.corners.empty() && side < side_count(mesh_.cells, cell); ++side) {
          fits(corners, Side(mesh_.cells, cell, side).corners(), result.corners);
        }
      }
    }
    if (result.corners.empty()) {
      throw InputError(fmt::format("{}: the {} at {} is not a side of any cell of {}; both must come from one meshing",
                                   faces_.source, facts(faces_.cells.shape(face)).name,
                                   place_text(centre(faces_.points, corners)), mesh_.source));
    }
    return result;
  }

 private:
  void find_further_nodes(const std::vector<double>& sizes) {
    const PointTree stored{std::span(mesh_.points)};
    for (const int point : faces_.cells.corners()) {
      if (candidates_[point].empty()) {
        stored.search(faces_.points[point], same_point * sizes[point], [&](int /*same*/) { further_.insert(point); });
      }
    }
  }

  /// The side at a corner of the piece that is nearest to its middle, facing as the piece does.
  [[nodiscard]] Match match_piece(std::span<const int> piece) const {
    const auto corner = std::ranges::find_if(piece, [&](int point) { return !candidates_[point].empty(); });
    const Point middle = centre(faces_.points, piece);
    const auto direction = [](std::span<const Point> points, std::span<const int> corners) {
      return corners.size() > 2 ? area_vector(points, corners)
                                : between(points[corners.front()], points[corners.back()]);
    };
    Match result;
    double nearest = HUGE_VAL;
    for (const int cell : corner == piece.end() ? std::span<const int>() : incidence_.at(candidates_[*corner][0])) {
      for (int number = 0; mesh_.cells.dim(cell) == dim() + 1 && number < side_count(mesh_.cells, cell); ++number) {
        const Side side(mesh_.cells, cell, number);
        if (const double gap = distance_to(mesh_.points, side.corners(), middle); gap < nearest) {
          nearest = gap;
          result.corners.assign(side.corners().begin(), side.corners().end());
        }
      }
    }
    for (const int cell : result.corners.empty() ? std::span<const int>() : incidence_.around(result.corners)) {
      result.cell = std::ranges::is_permutation(mesh_.cells[cell], result.corners) ? cell : result.cell;
    }
    std::vector<int> own;
    std::ranges::copy_if(piece, std::back_inserter(own), [&](int point) { return !further_.contains(point); });
    const std::span<const int> facing = own.size() == result.corners.size() ? own : piece;
    if (!result.corners.empty() && dot(direction(mesh_.points, result.corners), direction(faces_.points, facing)) < 0) {
      std::ranges::reverse(result.corners);
    }
    return result;
  }

  [[nodiscard]] double smallest_size() const {
    double smallest = 0;
    for (const double size : local_sizes(mesh_)) {
      smallest = size > 0 && (smallest == 0 || size < smallest) ? size : smallest;
    }
    return smallest;
  }

  /// Whether the corners of a face lie on these points of the mesh. If so, `matched` becomes those points.
  bool fits(std::span<const int> corners, std::span<const int> points, std::vector<int>& matched) const {
    const auto on = [&](int corner) { return std::ranges::find_first_of(points, candidates_[corner]); };
    if (corners.size() != points.size() ||
        std::ranges::any_of(corners, [&](int corner) { return on(corner) == points.end(); })) {
      return false;
    }
    matched.resize(corners.size());
    std::ranges::transform(corners, matched.begin(), [&](int corner) { return *on(corner); });
    return true;
  }

  [[noreturn]] void refuse_point(int point) const {
    const Point& x = faces_.points[point];
    const Point nearest = std::ranges::min(mesh_.points, {}, [&](const Point& other) { return distance(other, x); });
    throw InputError(
        fmt::format("{}: the point at {} is not a node of {}, whose nearest point is at {}; both must come from one "
                    "meshing and have "
                    "the same scale",
                    faces_.source, place_text(x), mesh_.source, place_text(nearest)));
  }

  const MeshData& mesh_;
  const MeshData& faces_;
  Incidence incidence_;
  std::vector<std::vector<int>> candidates_;  ///< several where the mesh has several points in one place
  std::set<int> further_;                     ///< the points that are nodes of the mesh, but no corners
};

}  // namespace detail

COAPT_FUNC void add_faces(MeshData& mesh, std::string_view name, const MeshData& faces) {
  mesh.check();
  faces.check();
  require(mesh.cells.size() > 0 && faces.cells.size() > 0, "{} has no cells",
          faces.cells.size() > 0 ? mesh.source : faces.source);
  const int dim = faces.dim();
  std::vector<Tag> tags;
  if (name.empty()) {
    std::ranges::copy_if(faces.tags, std::back_inserter(tags), [&](const Tag& tag) { return tag.dim == dim; });
    require(!tags.empty(), "{} has no tags of its own, as from an array ModelFaceID; give its faces a name",
            faces.source);
  } else {
    Tag& all = tags.emplace_back(Tag{std::string(name), std::nullopt, dim, {}});
    for (int face = 0; face < faces.cells.size(); ++face) {
      if (faces.cells.dim(face) == dim) {
        all.cells.push_back(face);
      }
    }
  }
  const detail::FaceMatcher matcher(mesh, faces);
  Cells added;
  std::map<std::vector<int>, int> numbers;  // of the added cells, by their corners in increasing order
  for (Tag& tag : tags) {
    for (int& face : tag.cells) {
      const auto [stored, corners] = matcher.match(face);
      if (stored >= 0 || corners.empty()) {
        face = stored;
        continue;
      }
      std::vector<int> key = corners;
      std::ranges::sort(key);
      const auto [entry, fresh] = numbers.emplace(std::move(key), mesh.cells.size() + added.size());
      if (fresh) {
        const bool whole = corners.size() == faces.cells[face].size();
        added.add(whole ? faces.cells.shape(face) : detail::cell_shapes[corners.size() - 1].shape, corners);
      }
      face = entry->second;
    }
    std::erase(tag.cells, -1);
    tag.dim = matcher.dim();
  }
  mesh.add_cells(added);
  for (Tag& tag : tags) {
    const auto same = std::ranges::find_if(
        mesh.tags, [&](const Tag& other) { return other.dim == tag.dim && other.label() == tag.label(); });
    std::vector<int>& all = (same == mesh.tags.end() ? mesh.tags.emplace_back(tag) : *same).cells;
    all.insert(all.end(), tag.cells.begin(), tag.cells.end());
    coapt::detail::sort_unique(all);
  }
  mesh.notices.insert(mesh.notices.end(), faces.notices.begin(), faces.notices.end());
}

}  // namespace coapt::io
