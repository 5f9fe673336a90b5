// The bodies of what faces.hpp declares.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "coapt/core/lists.hpp"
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
  }

  struct Match {
    int cell = -1;             ///< if the mesh already stores the face as a cell
    std::vector<int> corners;  ///< in the order of the face's
  };

  [[nodiscard]] Match match(int face) const {
    const auto corners = faces_.cells[face];
    for (const int corner : corners) {
      if (candidates_[corner].empty()) {
        refuse_point(corner);
      }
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
  std::vector<int> cells(faces.cells.size(), -1);
  for (Tag& tag : tags) {
    for (int& face : tag.cells) {
      if (cells[face] < 0) {
        const auto [stored, corners] = matcher.match(face);
        cells[face] = stored >= 0 ? stored : mesh.cells.size() + added.size();
        if (stored < 0) {
          added.add(faces.cells.shape(face), corners);
        }
      }
      face = cells[face];
    }
  }
  mesh.add_cells(added);
  for (Tag& tag : tags) {
    const auto same = std::ranges::find_if(
        mesh.tags, [&](const Tag& other) { return other.dim == dim && other.label() == tag.label(); });
    std::vector<int>& all = (same == mesh.tags.end() ? mesh.tags.emplace_back(tag) : *same).cells;
    all.insert(all.end(), tag.cells.begin(), tag.cells.end());
    coapt::detail::sort_unique(all);
  }
  mesh.notices.insert(mesh.notices.end(), faces.notices.begin(), faces.notices.end());
}

}  // namespace coapt::io
