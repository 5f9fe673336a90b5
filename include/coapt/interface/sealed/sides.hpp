// On which side of a valve each node of the fluid lies.
#pragma once

#include <cmath>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/interface/sealed/opening.hpp"

namespace coapt::interfaces::detail {

/// The faces and the cap, with a skirt that leads from their shore out through the fluid's boundary. So no edge of the
/// fluid's mesh slips round them.
template <CellType Cell>
geometry::TriangleTree watertight(const Valve& valve, const Nodal<3>& corners, const mesh::detail::Hull<Cell>& hull) {
  auto faces = cap_of(valve, corners);
  faces.insert(faces.end(), valve.faces.begin(), valve.faces.end());
  auto triangles = geometry::detail::placed(faces, corners);
  const auto outside = [&](const Vec<3>& x) -> Vec<3> {
    const auto foot = hull.nearest(x);
    return foot.point + foot.size / 2 * hull.way_out(foot);
  };
  for (const auto [from, to] : valve.shore) {
    const Vec<3> way = corners.col(to) - corners.col(from);
    const int parts = 1 + static_cast<int>(way.norm() / hull.nearest(corners.col(from)).size);
    Vec<3> a = corners.col(from);
    for (int k = 1; k <= parts; ++k) {
      const Vec<3> b = k == parts ? Vec<3>(corners.col(to)) : corners.col(from) + way * k / parts;
      triangles.push_back({b, a, outside(a)});
      triangles.push_back({b, triangles.back()[2], outside(b)});
      a = b;
    }
  }
  return geometry::TriangleTree(std::move(triangles));
}

/// A node is judged from just inside one of its cells, at a place that no regular grid has in common with it.
template <CellType Cell>
std::vector<Vec<3>> probes(const Mesh<Cell>& mesh) {
  const Vec<Cell::nodes> weights = Vec<Cell::nodes>::LinSpaced(std::numbers::pi, 3 + Cell::nodes).array().log();
  std::vector<Vec<3>> result = mesh.points();
  for (const auto& nodes : mesh.cells()) {
    Vec<3> inside = Vec<3>::Zero();
    for (int a = 0; a < Cell::nodes; ++a) {
      inside += weights[a] / weights.sum() * mesh.points()[nodes[a]];
    }
    std::ranges::for_each(nodes, [&](int node) { result[node] = 0.999 * mesh.points()[node] + 0.001 * inside; });
  }
  return result;
}

/// Counts the passages through a surface along the edges of the mesh. The level falls by one along its normals.
class Sides {
 public:
  template <CellType Cell>
  explicit Sides(const Mesh<Cell>& mesh)
      : probes_(probes(mesh)), neighbours_(mesh::detail::node_neighbours(mesh.cells(), mesh.node_count())) {}

  template <CellType Cell>
  void follow(const Mesh<Cell>& mesh) {
    probes_ = probes(mesh);
  }

  /// Nothing if the surface does not part the fluid, so that two ways to a node disagree.
  [[nodiscard]] std::optional<Eigen::ArrayXi> divide(const geometry::TriangleTree& surface) const {
    Eigen::ArrayXi levels = Eigen::ArrayXi::Zero(std::ssize(probes_));
    spread(surface, std::vector<bool>(probes_.size()), levels);
    for (int node = 0; node < levels.size(); ++node) {
      for (const int other : neighbours_[node]) {
        if (other > node && levels[other] != levels[node] - surface.passages(probes_[node], probes_[other])) {
          return std::nullopt;
        }
      }
    }
    return levels;
  }

  /// The same for a surface that has moved, but stayed within a box. Nodes that were and are outside it keep their
  /// levels.
  [[nodiscard]] Eigen::ArrayXi update(Eigen::ArrayXi levels, const geometry::TriangleTree& surface,
                                      const geometry::TriangleTree::Box& box) const {
    std::vector<bool> known(probes_.size());
    std::transform(probes_.begin(), probes_.end(), starts_.begin(), known.begin(),
                   [&](const Vec<3>& x, const Vec<3>& start) { return !box.contains(x) && !box.contains(start); });
    spread(surface, std::move(known), levels);
    return levels;
  }

  /// At a place near a node.
  [[nodiscard]] int level_at(const Vec<3>& x, int node, const Eigen::ArrayXi& levels,
                             const geometry::TriangleTree& surface) const {
    return levels[node] - surface.passages(probes_[node], x);
  }

 private:
  void spread(const geometry::TriangleTree& surface, std::vector<bool> known, Eigen::ArrayXi& levels) const {
    std::vector<int> queue;
    for (int node = 0; node < levels.size(); ++node) {
      if (known[node]) {
        queue.push_back(node);
      }
    }
    for (std::size_t next = 0, unseen = 0; queue.size() < known.size(); ++next) {
      if (next == queue.size()) {  // a piece of the mesh that nothing is known of
        for (; known[unseen]; ++unseen) {
        }
        known[unseen] = true;
        queue.push_back(static_cast<int>(unseen));
      }
      const int node = queue[next];
      for (const int other : neighbours_[node]) {
        if (!known[other]) {
          known[other] = true;
          levels[other] = levels[node] - surface.passages(probes_[node], probes_[other]);
          queue.push_back(other);
        }
      }
    }
  }

  std::vector<Vec<3>> probes_;
  std::vector<Vec<3>> starts_ = probes_;
  std::vector<std::vector<int>> neighbours_;
};

}  // namespace coapt::interfaces::detail
