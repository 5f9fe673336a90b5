// The nodes and the shape functions of second order on a reference cell, as constants.
#pragma once

#include <algorithm>
#include <array>

#include "coapt/mesh/cells.hpp"

namespace coapt::mesh::detail {

/// P2 on a simplex and Q2 on any other cell. Each node is the middle of two corners, which may be the same.
template <CellType Cell>
struct SecondOrder {
  static constexpr int dim = Cell::dim;
  static constexpr int nodes = Cell::simplex ? Cell::nodes * (Cell::nodes + 1) / 2 : (dim == 2 ? 9 : 27);

  struct Node {
    Reference<dim> xi{};
    std::array<int, 2> ends{};
  };

  /// The corners come first.
  static constexpr auto places = [] {
    std::array<Node, nodes> table{};
    int count = 0;
    for (int pair = -Cell::nodes; pair < Cell::nodes * Cell::nodes; ++pair) {
      Node node{.ends = pair < 0 ? std::array{pair + Cell::nodes, pair + Cell::nodes}
                                 : std::array{pair / Cell::nodes, pair % Cell::nodes}};
      for (int i = 0; i < dim; ++i) {
        node.xi[i] = (Cell::corners[node.ends[0]][i] + Cell::corners[node.ends[1]][i]) / 2;
      }
      if (std::none_of(table.begin(), table.begin() + count, [&](const Node& other) { return other.xi == node.xi; })) {
        table[count++] = node;
      }
    }
    return table;
  }();

  static constexpr std::array<double, nodes> values(const Reference<dim>& xi) {
    std::array<double, nodes> result{};
    std::ranges::transform(places, result.begin(), [&](const Node& node) { return derivative(node, xi, -1); });
    return result;
  }

  static constexpr std::array<Reference<dim>, nodes> gradients(const Reference<dim>& xi) {
    std::array<Reference<dim>, nodes> result{};
    for (int k = 0; k < nodes * dim; ++k) {
      result[k / dim][k % dim] = derivative(places[k / dim], xi, k % dim);
    }
    return result;
  }

 private:
  /// Of a node's function along an axis; or its value, if that is -1.
  static constexpr double derivative(const Node& node, const Reference<dim>& xi, int axis) {
    if constexpr (Cell::simplex) {
      const auto [a, b] = node.ends;
      const auto linear = Cell::values(xi);
      const auto factor = [&](int corner) { return axis < 0 ? linear[corner] : Cell::gradients(xi)[corner][axis]; };
      const double product = factor(a) * linear[b] + (axis < 0 ? 0 : linear[a] * factor(b));
      return a == b ? 2 * product - factor(a) : 4 * product;
    } else {
      double product = 1;
      for (int i = 0; i < dim; ++i) {
        const double x = xi[i];
        if (node.xi[i] == 0.5) {
          product *= i == axis ? 4 - 8 * x : 4 * x * (1 - x);
        } else {
          product *= i == axis ? 4 * x + 2 * node.xi[i] - 3 : (x + node.xi[i] - 1) * (2 * x - 1);
        }
      }
      return product;
    }
  }
};

}  // namespace coapt::mesh::detail
