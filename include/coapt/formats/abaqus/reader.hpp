// An Abaqus input file as a mesh.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/formats/abaqus/assembly.hpp"

namespace coapt::io::detail::abaqus {

/// Gives a mesh tags, and the cells for any faces and points that they name.
class Tagger {
 public:
  explicit Tagger(MeshData& mesh) : mesh_(&mesh) {}

  /// There is a tag for each dimension among the cells. A name that is taken gets a number.
  void tag(const std::string& name, std::vector<int> cells) {
    coapt::detail::sort_unique(cells);
    for (int dim = 3; dim >= 0; --dim) {
      Tag one{.name = name, .dim = dim};
      std::ranges::copy_if(cells, std::back_inserter(one.cells),
                           [&](int cell) { return mesh_->cells.dim(cell) == dim; });
      if (!one.cells.empty()) {
        const int rivals = uses_[{name, dim}]++;
        one.name += rivals > 0 ? fmt::format("_{}", rivals + 1) : "";
        mesh_->tags.push_back(std::move(one));
      }
    }
  }

  /// Of a face or of a point, which is added if it is new.
  int cell(const std::vector<int>& corners) {
    const auto [entry, fresh] = added_.try_emplace(corners, mesh_->cells.size());
    if (fresh) {
      mesh_->cells.add(shape_of_face(corners), corners);
    }
    return entry->second;
  }

  /// For points in increasing order: a vertex at each, or in a volume the outer faces whose corners are all among them.
  std::vector<int> cells_at(const std::vector<int>& points) {
    std::vector<int> cells;
    if (mesh_->dim() < 3) {
      std::ranges::transform(points, std::back_inserter(cells), [&](int point) { return cell({point}); });
      return cells;
    }
    if (outer_.empty()) {
      std::ranges::for_each(outer_faces(mesh_->cells), [&](const auto& face) { outer_.emplace(face[0], face); });
    }
    for (const int point : points) {
      for (auto [face, end] = outer_.equal_range(point); face != end; ++face) {
        if (std::ranges::all_of(face->second, [&](int corner) { return std::ranges::binary_search(points, corner); })) {
          cells.push_back(cell(face->second));
        }
      }
    }
    return cells;
  }

  /// The cell that is a side of a surface.
  int cell_of(std::pair<int, int> side) {
    const auto [own, face] = side;
    return face < 0 ? own : cell(faces_of(mesh_->cells.shape(own), mesh_->cells[own])[face]);
  }

 private:
  MeshData* mesh_;
  std::map<std::vector<int>, int> added_;
  std::map<std::pair<std::string, int>, int> uses_;
  std::multimap<int, std::vector<int>> outer_;  // by their first corners
};

/// Its sets and its surfaces become tags.
inline MeshData read_mesh(std::string bytes, const std::filesystem::path& name, const Limits& limits) {
  const Deck deck(std::move(bytes), name, limits);
  Assembly assembly(deck, name.string(), limits);
  Tagger tagger(assembly.mesh);
  for (const auto& [key, set] : assembly.element_sets) {
    tagger.tag(set.name, set.members);
  }
  for (const auto& [key, surface] : assembly.surfaces) {
    std::vector<int> cells;
    std::ranges::transform(surface.sides, std::back_inserter(cells), [&](auto side) { return tagger.cell_of(side); });
    tagger.tag(surface.name, cells);
  }
  for (const auto& [key, set] : assembly.node_sets) {
    tagger.tag(set.name, tagger.cells_at(set.members));
  }
  return std::move(assembly.mesh);
}

}  // namespace coapt::io::detail::abaqus
