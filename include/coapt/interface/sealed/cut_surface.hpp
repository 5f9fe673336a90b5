// Finds the cells of a fluid that a structure passes through.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/interface/sealed/polytope.hpp"
#include "coapt/mesh/search/locator.hpp"
#include "coapt/mesh/topology.hpp"

namespace coapt::interfaces::detail {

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
      faces_[around[0].first].rim[around[0].second] = around.size() == 1;
      if (around.size() == 2) {
        sheets.merge(around[0].first, around[1].first);
      }
    }
    for (int index = 0; SheetFace<Dim> & face : faces_) {
      face.sheet = sheets.find(index++);
    }
  }

  /// The pieces in each cell, with the structure's nodes at `points` among cells of about this size.
  template <CellType Cell>
  [[nodiscard]] std::map<int, std::vector<FacePiece<Dim>>> pieces(const mesh::Locator<Cell>& fluid,
                                                                  const Nodal<Dim>& points, double size) const {
    const Nodal<Dim> places = in_general_position(fluid, points, size);
    std::map<int, std::vector<FacePiece<Dim>>> result;
    for (SheetFace<Dim> face : faces_) {
      for (int k = 0; k < Dim; ++k) {
        face.near_wall = face.near_wall || (face.rim[k] && !fluid.find(beyond(face, k, points, size).point));
      }
      const FacePiece<Dim> whole(face, places);
      Eigen::AlignedBox<double, Dim> box;
      std::ranges::for_each(face.nodes, [&](int node) { box.extend(places.col(node)); });
      fluid.tree().search(box, [&](int cell) {
        FacePiece<Dim> piece = whole;
        Polytope<Cell>(fluid.mesh(), cell).clip(piece);
        if (!piece.empty()) {
          result[cell].push_back(piece);
        }
      });
    }
    return result;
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

  /// Meshes often line up, and a node of the fluid that lies on the structure must still be on one side of it. So the
  /// structure moves by a millionth of a cell in no special direction. Its rim moves by a thousandth: on through a wall
  /// that it ends on, which leaves no crack, and elsewhere back, so that a node on a free edge is clear of it.
  template <CellType Cell>
  [[nodiscard]] Nodal<Dim> in_general_position(const mesh::Locator<Cell>& fluid, const Nodal<Dim>& points,
                                               double size) const {
    const Vec<3> askew(std::numbers::sqrt2, std::numbers::egamma, -std::numbers::inv_pi);
    Nodal<Dim> places = points.colwise() + 1e-6 * size * askew.head<Dim>();
    for (int k = 0; k < Dim * std::ssize(faces_); ++k) {
      if (const SheetFace<Dim>& face = faces_[k / Dim]; face.rim[k % Dim]) {
        const auto [point, step] = beyond(face, k % Dim, points, 1e-3 * size);
        const double sense = fluid.find(point) ? -1 : 1;
        std::ranges::for_each(opposite(face.nodes, k % Dim), [&](int node) { places.col(node) += sense * step; });
      }
    }
    return places;
  }

  std::vector<SheetFace<Dim>> faces_;
};

}  // namespace coapt::interfaces::detail
