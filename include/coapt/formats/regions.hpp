// The cells of a mesh that the tags of its file stand for.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <set>
#include <vector>

#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/geometry/face_tree.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::io::detail {

/// In increasing order. A quadrilateral of the file stands for its halves too. `sources` are the file's points for the
/// mesh's nodes.
template <CellType Cell, int Dim>
std::vector<int> cells_under(const MeshData& data, const std::vector<const Tag*>& tags, const Mesh<Cell, Dim>& mesh,
                             const std::vector<int>& sources) {
  std::set<std::vector<int>> tagged;
  for (const Tag* tag : tags) {
    for (const int cell : tag->cells) {
      const std::set<int> points(data.cells[cell].begin(), data.cells[cell].end());
      tagged.emplace(points.begin(), points.end());
      for (int k = 0; k < 4 && data.dim() == 2 && points.size() == 4; ++k) {
        std::vector<int> half(points.begin(), points.end());
        half.erase(half.begin() + k);
        tagged.insert(half);
      }
    }
  }
  std::vector<int> cells;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    std::vector<int> points;
    std::ranges::transform(mesh.cells()[cell], std::back_inserter(points), [&](int node) { return sources[node]; });
    std::ranges::sort(points);
    cells.insert(cells.end(), tagged.contains(points) ? 1 : 0, cell);
  }
  return cells;
}

/// Whether a point is nearest to one of those cells of a surface. An element's centre need not be a cell's, since two
/// triangles may be one quadrilateral.
template <CellType Cell, int Dim>
std::function<bool(const Vec<Dim>&)> covering(const Mesh<Cell, Dim>& surface, const std::vector<int>& cells) {
  if (std::ssize(cells) == surface.cell_count()) {
    return [](const Vec<Dim>& /*x*/) { return true; };
  }
  const Nodal<Dim> points = Eigen::Map<const Nodal<Dim>>(surface.points()[0].data(), Dim, surface.node_count());
  const auto tree =
      std::make_shared<const geometry::detail::FaceTree<Dim>>(geometry::detail::placed(surface.cells(), points));
  return [tree, chosen = std::set(cells.begin(), cells.end())](const Vec<Dim>& x) {
    for (double reach = 1e-3 * tree->bounds().diagonal().norm();; reach *= 4) {
      if (const auto hit = tree->nearest(x, reach)) {
        return chosen.contains(hit->face);
      }
    }
  };
}

}  // namespace coapt::io::detail
