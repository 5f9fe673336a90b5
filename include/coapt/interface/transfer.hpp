// The conservative transfer between two meshes of one surface: (7) and (8) of Gerbeau, Vidrascu and Frey (2003).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "coapt/geometry/box_tree.hpp"
#include "coapt/geometry/distance.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::interfaces {
namespace detail {

/// The point of a cell that is nearest to x, in reference coordinates. On a warped quadrilateral it starts from the
/// nearer of two triangles.
template <CellType Cell, int Dim>
Reference<Cell::dim> foot(const mesh::CellMap<Cell, Dim>& cell, const Vec<Dim>& x) {
  Reference<Cell::dim> result{};
  Eigen::Map<Vec<Cell::dim>> xi(result.data());
  double least = HUGE_VAL;
  for (int first = 0; first + Dim <= Cell::nodes; ++first) {
    const auto corner = [&](int k) { return k == 0 ? 0 : first + k; };
    geometry::detail::Corners<Dim> corners = x.replicate(1, Dim + 1);
    for (int k = 0; k < Dim; ++k) {
      corners.col(k + 1) = cell.corners[corner(k)];
    }
    if (const auto nearest = geometry::detail::nearest(corners, 1); nearest.distance() < least) {
      least = nearest.distance();
      xi.setZero();
      for (int k = 0; k < Dim; ++k) {
        xi -= nearest.weights[k + 1] * Vec<Cell::dim>(Cell::corners[corner(k)].data());
      }
    }
  }
  for (int iteration = 0; Cell::nodes > Dim && iteration < 20; ++iteration) {
    for (int i = 0; i < Cell::dim; ++i) {  // along which the map is straight
      const Vec<Dim> tangent = cell.jacobian(result).col(i);
      xi[i] = std::clamp(xi[i] + tangent.dot(x - cell(result)) / tangent.squaredNorm(), 0.0, 1.0);
    }
  }
  return result;
}

}  // namespace detail

/// Each of the fluid's points moves with the point of the wall that is nearest to it at rest, and puts its load there.
/// So the two sides have the same power, and the same total force. Points that match the wall's nodes are copied.
template <int Dim>
class Transfer {
 public:
  /// A point that is further from the wall than the cell there is wide is an error.
  template <CellType Cell>
    requires(Cell::dim + 1 == Dim)
  Transfer(const Mesh<Cell, Dim>& wall, const std::vector<Vec<Dim>>& points)
      : nodes_(wall.node_count()), points_(static_cast<int>(points.size())) {
    std::vector<Eigen::AlignedBox<double, Dim>> reaches;
    for (int cell = 0; cell < wall.cell_count(); ++cell) {
      const auto box = wall.map(cell).bounds();
      reaches.emplace_back(box.min().array() - box.diagonal().norm(), box.max().array() + box.diagonal().norm());
    }
    const geometry::BoxTree<Dim> tree(reaches);
    for (int point = 0; point < points_; ++point) {
      const Vec<Dim>& x = points[point];
      std::pair<double, int> nearest{HUGE_VAL, 0};
      tree.search({x, x}, [&](int cell) {
        if (const auto map = wall.map(cell); map.bounds().exteriorDistance(x) < nearest.first) {
          nearest = std::min(nearest, {(map(detail::foot(map, x)) - x).norm(), cell});
        }
      });
      const auto map = wall.map(nearest.second);
      require(nearest.first <= map.bounds().diagonal().norm(),
              "the fluid's node at {} is not on the wall; check that the two meshes have the same place and unit, and "
              "that the wall covers the whole tag",
              to_text(x));
      gap_ = std::max(gap_, nearest.first);
      tie(point, wall.cells()[nearest.second], Cell::values(detail::foot(map, x)));
    }
  }

  /// Displacements or velocities at the fluid's points, from those at the wall's nodes: (7).
  [[nodiscard]] Nodal<Dim> to_fluid(const Nodal<Dim>& motion) const {
    require(motion.cols() == nodes_, "a wall of {} nodes gave the motion of {}", nodes_, motion.cols());
    Nodal<Dim> result = Nodal<Dim>::Zero(Dim, points_);
    for (const auto& [point, node, weight] : ties_) {
      result.col(point) += weight * motion.col(node);
    }
    return result;
  }

  /// Forces on the wall's nodes, from those on the fluid's points: (8).
  [[nodiscard]] Nodal<Dim> to_wall(const Nodal<Dim>& loads) const {
    require(loads.cols() == points_, "a fluid with {} points on the wall gave {} loads", points_, loads.cols());
    Nodal<Dim> result = Nodal<Dim>::Zero(Dim, nodes_);
    for (const auto& [point, node, weight] : ties_) {
      result.col(node) += weight * loads.col(point);
    }
    return result;
  }

  /// `to_fluid` for a wall with `block` unknowns a node.
  [[nodiscard]] linalg::SparseMatrix matrix(int block) const {
    linalg::Triplets entries;
    for (const auto& [point, node, weight] : ties_) {
      for (int i = 0; i < Dim; ++i) {
        entries.emplace_back(Dim * point + i, block * node + i, weight);
      }
    }
    return linalg::sparse_matrix(Dim * points_, block * nodes_, entries);
  }

  /// Whether each point is at a node of its own, and each node has one.
  [[nodiscard]] bool matching() const { return points_ == nodes_ && std::ssize(ties_) == nodes_ && unloaded() == 0; }
  /// The greatest distance of a point from the wall.
  [[nodiscard]] double gap() const { return gap_; }

  /// How many of the wall's nodes take no load, because the wall is finer there than the fluid, or dry.
  [[nodiscard]] int unloaded() const {
    std::vector<bool> loaded(nodes_);
    std::ranges::for_each(ties_, [&](const Tie& tie) { loaded[tie.node] = true; });
    return static_cast<int>(std::ranges::count(loaded, false));
  }

  /// Of those, for the user; or empty.
  [[nodiscard]] std::string warning() const {
    return unloaded() == 0 ? ""
                           : fmt::format(
                                 "{} of the wall's {} nodes take no load from the fluid: the wall is finer than the "
                                 "fluid's mesh there, or dry",
                                 unloaded(), nodes_);
  }

 private:
  struct Tie {
    int point = 0;
    int node = 0;
    double weight = 0;
  };

  /// Weights that only the rounding of coordinates accounts for are left out.
  template <std::size_t N>
  void tie(int point, const std::array<int, N>& nodes, std::array<double, N> weights) {
    std::ranges::replace_if(weights, [](double weight) { return weight < 1e-9; }, 0.0);
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (std::size_t a = 0; a < N; ++a) {
      if (weights[a] > 0) {
        ties_.push_back({point, nodes[a], weights[a] / sum});
      }
    }
  }

  int nodes_;
  int points_;
  double gap_ = 0;
  std::vector<Tie> ties_;
};

template <CellType Cell, int Dim>
Transfer(const Mesh<Cell, Dim>&, const std::vector<Vec<Cell::dim + 1>>&) -> Transfer<Dim>;

}  // namespace coapt::interfaces
