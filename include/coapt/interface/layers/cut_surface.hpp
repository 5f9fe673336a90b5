// Finds the cells of a fluid that a structure passes through.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/interface/layers/layers.hpp"
#include "coapt/mesh/search/locator.hpp"
#include "coapt/mesh/topology.hpp"

namespace coapt::interfaces::detail {

/// Calls `visit(cell, layers)` for each cell that some of these faces pass through, in the order of the cells.
template <CellType Cell, std::invocable<int, const std::vector<Layer<Cell>>&> Visit>
void cut(const mesh::Locator<Cell>& fluid, const std::vector<FacePiece<Cell::dim>>& faces, const Visit& visit) {
  std::vector<std::pair<int, int>> near;  // a cell and a face
  for (int face = 0; face < std::ssize(faces); ++face) {
    const auto box = faces[face].bounds();
    const auto plane = faces[face].plane();
    const auto meets = [&](const auto& other) {
      return other.intersects(box) &&
             plane.absDistance(other.center()) <= plane.normal().cwiseAbs().dot(other.sizes()) / 2;
    };
    fluid.tree().search_where(meets, [&](int cell) { near.emplace_back(cell, face); });
  }
  std::ranges::sort(near);
  std::vector<FacePiece<Cell::dim>> pieces;
  for (auto pair = near.begin(); pair != near.end();) {
    const int cell = pair->first;
    const Polytope<Cell> polytope(fluid.mesh(), cell);
    pieces.clear();
    for (; pair != near.end() && pair->first == cell; ++pair) {
      polytope.add_part(faces[pair->second], pieces);
    }
    if (const auto layers = layers_of(fluid.mesh(), cell, polytope, pieces); !layers.empty()) {
      visit(cell, layers);
    }
  }
}

/// The faces of a structure, with their sheets and their rims.
template <int Dim>
class CutSurface {
 public:
  explicit CutSurface(const std::vector<std::array<int, Dim>>& faces) {
    std::map<Edge, std::vector<std::pair<int, int>>> users;  // the faces, each with the place of its other node
    for (const auto& nodes : faces) {
      for (int k = 0; k < Dim; ++k) {
        users[opposite(nodes, k)].emplace_back(faces_.size(), k);
      }
      faces_.push_back({.nodes = nodes});
    }
    mesh::detail::Groups sheets(static_cast<int>(faces_.size()));
    for (const auto& [edge, around] : users) {
      faces_[around[0].first].rim[around[0].second] = around.size() == 1 ? 1 : 0;
      if (around.size() == 2) {
        sheets.merge(around[0].first, around[1].first);
      }
    }
    for (int index = 0; SheetFace<Dim> & face : faces_) {
      face.sheet = sheets.find(index++);
    }
  }

  [[nodiscard]] const std::vector<SheetFace<Dim>>& faces() const { return faces_; }

  /// Meshes often line up, and a node of the fluid that lies on the structure must still be on one side of it. So the
  /// structure moves by a millionth of a cell in no special direction. Its rim moves by a thousandth: on through a wall
  /// that it ends on, which leaves no crack, and elsewhere back, so that a node on a free edge is clear of it.
  template <CellType Cell>
  [[nodiscard]] Nodal<Dim> in_general_position(const mesh::Locator<Cell>& fluid, const Nodal<Dim>& points,
                                               double size) const {
    const Vec<3> askew(std::numbers::sqrt2, std::numbers::egamma, -std::numbers::inv_pi);
    Nodal<Dim> places = points.colwise() + 1e-6 * size * askew.head<Dim>();
    for (int k = 0; k < Dim * std::ssize(faces_); ++k) {
      if (const SheetFace<Dim>& face = faces_[k / Dim]; face.rim[k % Dim] > 0) {
        const auto [point, step] = beyond(face, k % Dim, points, 1e-3 * size);
        const double sense = (fluid.find(point) ? -1.0 : 1.0) / (Dim - 1);  // shared by the edges at a node
        std::ranges::for_each(opposite(face.nodes, k % Dim), [&](int node) { places.col(node) += sense * step; });
      }
    }
    return places;
  }

  /// Its faces in general position, with its nodes at `points` among cells of about this size.
  template <CellType Cell>
  [[nodiscard]] std::vector<FacePiece<Dim>> placed(const mesh::Locator<Cell>& fluid, const Nodal<Dim>& points,
                                                   double size) const {
    const Nodal<Dim> places = in_general_position(fluid, points, size);
    std::vector<FacePiece<Dim>> whole;
    whole.reserve(faces_.size());
    for (const SheetFace<Dim>& face : faces_) {
      whole.emplace_back(face, geometry::detail::placed(face.nodes, places));
    }
    return whole;
  }

 private:
  using Edge = std::array<int, Dim - 1>;

  static Edge opposite(const std::array<int, Dim>& nodes, int k) {
    Edge edge{};
    std::ranges::generate(edge, [&] { return nodes[++k % Dim]; });
    std::ranges::sort(edge);
    return edge;
  }

  struct Beyond {
    Vec<Dim> point;
    Vec<Dim> step;  // that leads there
  };

  /// From the middle of the edge opposite node k, outwards in the plane of the face.
  static Beyond beyond(const SheetFace<Dim>& face, int k, const Nodal<Dim>& points, double distance) {
    const Edge edge = opposite(face.nodes, k);
    const Vec<Dim> middle = (points.col(edge.front()) + points.col(edge.back())) / 2;
    const Vec<Dim> along = (points.col(edge.back()) - points.col(edge.front())).normalized();
    const Vec<Dim> outward = middle - points.col(face.nodes[k]);
    const Vec<Dim> step = distance * (outward - outward.dot(along) * along).normalized();
    return {middle + step, step};
  }

  std::vector<SheetFace<Dim>> faces_;
};

}  // namespace coapt::interfaces::detail
