// Reference cells of second order, of any kind: their nodes, their functions and the cells that they split into.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "coapt/mesh/cell_map.hpp"
#include "coapt/mesh/curved/second_order.hpp"

namespace coapt::mesh::detail {

/// P2 on a simplex and Q2 on any other cell. The corners are the first nodes.
template <int Dim>
struct Quadratic {
  Shape shape = Shape::vertex;
  bool simplex = false;
  int corners = 0;
  std::vector<Vec<Dim>> nodes;             ///< in reference coordinates
  std::vector<unsigned> between;           ///< for each node, a bit for every corner that it is the mean of
  std::vector<std::vector<int>> sides;     ///< the nodes on each side
  std::vector<std::vector<int>> children;  ///< the corners of each of the 2^Dim cells that this one splits into

  template <CellType Cell>
    requires(Cell::dim == Dim)
  explicit Quadratic(Cell /*cell*/)
      : shape(Cell::shape),
        simplex(Cell::simplex),
        corners(Cell::nodes),
        linear_(&tabulate<Cell>),
        quadratic_(&tabulate<SecondOrder<Cell>>) {
    for (const auto& node : SecondOrder<Cell>::places) {
      nodes.emplace_back(node.xi.data());
    }
    for (int k = 0; k < corners; ++k) {
      auto& child = children.emplace_back();
      for (int a = 0; a < corners; ++a) {
        child.push_back(node_at((nodes[k] + nodes[a]) / 2));
      }
    }
    if (simplex) {
      add_inner_children();
    }
    for (const Vec<Dim>& xi : nodes) {
      const Vector weights = linear(xi).col(0);
      unsigned& bits = between.emplace_back();
      for (int a = 0; a < corners; ++a) {
        bits |= weights[a] > 0 ? 1U << a : 0;
      }
    }
    for (const auto& facet : Cell::facets) {
      unsigned bits = 0;
      std::ranges::for_each(facet, [&](int a) { bits |= 1U << a; });
      auto& side = sides.emplace_back();
      for (int a = 0; a < size(); ++a) {
        if ((between[a] & ~bits) == 0) {
          side.push_back(a);
        }
      }
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }

  /// A row for each function: its value, then its gradient.
  using Table = Eigen::Matrix<double, Eigen::Dynamic, Dim + 1>;

  /// The functions of the corners alone.
  [[nodiscard]] Table linear(const Vec<Dim>& xi) const { return linear_(xi); }
  [[nodiscard]] Table operator()(const Vec<Dim>& xi) const { return quadratic_(xi); }

  /// Where a point of a child lies in this cell.
  [[nodiscard]] Vec<Dim> in_parent(int child, const Vec<Dim>& xi) const {
    const Table weights = linear(xi);
    Vec<Dim> result = Vec<Dim>::Zero();
    for (int a = 0; a < corners; ++a) {
      result += weights(a, 0) * nodes[children[child][a]];
    }
    return result;
  }

 private:
  [[nodiscard]] int node_at(const Vec<Dim>& xi) const {
    return static_cast<int>(std::ranges::find(nodes, xi) - nodes.begin());
  }

  /// The middle triangle, or the four tetrahedra round one diagonal of the middle octahedron.
  void add_inner_children() {
    const auto mid = [&](int a, int b) { return children[a][b]; };
    if constexpr (Dim == 2) {
      children.push_back({mid(1, 2), mid(0, 2), mid(0, 1)});
    } else {
      const std::array ring{mid(0, 1), mid(1, 2), mid(2, 3), mid(0, 3)};
      for (int k = 0; k < 4; ++k) {
        children.push_back({mid(0, 2), mid(1, 3), ring[(k + 1) % 4], ring[k]});
        const auto edge = [&](int a) { return Vec<Dim>(nodes[children.back()[a]] - nodes[children.back()[0]]); };
        if (edge(1).cross(edge(2)).dot(edge(3)) < 0) {
          std::swap(children.back()[2], children.back()[3]);
        }
      }
    }
  }

  template <class Functions>
  static Table tabulate(const Vec<Dim>& xi) {
    Reference<Dim> at{};
    Vec<Dim>::Map(at.data()) = xi;
    Table table(Functions::nodes, Dim + 1);
    table.col(0) = Vec<Functions::nodes>(Functions::values(at).data());
    for (int a = 0; const auto& gradient : Functions::gradients(at)) {
      table.row(a++).template tail<Dim>() = Vec<Dim>(gradient.data());
    }
    return table;
  }

  Table (*linear_)(const Vec<Dim>&);
  Table (*quadratic_)(const Vec<Dim>&);
};

}  // namespace coapt::mesh::detail
