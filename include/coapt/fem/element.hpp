// Finite elements: shape functions on a cell, and a quadrature rule.
#pragma once

#include <array>
#include <concepts>

#include "coapt/fem/quadrature.hpp"

namespace coapt::fem {

/// How many functions an element has: one for each corner, unless it says that it has more `nodes`.
template <class E>
inline constexpr int node_count = [] {
  if constexpr (requires { E::nodes; }) {
    return E::nodes;
  } else {
    return E::Cell::nodes;
  }
}();

/// `affine` promises that the gradients and the cell's Jacobian are the same at every point of the rule. One with more
/// nodes than corners gives their `Numbering` on a mesh as `number(mesh)`.
template <class E>
concept Element = CellType<typename E::Cell> && requires(Reference<E::Cell::dim> xi) {
  { E::affine } -> std::convertible_to<bool>;
  { E::rule[0] } -> std::convertible_to<QuadraturePoint<E::Cell::dim>>;
  { E::values(xi) } -> std::same_as<std::array<double, node_count<E>>>;
  { E::gradients(xi) } -> std::same_as<std::array<Reference<E::Cell::dim>, node_count<E>>>;
};

/// P1 on a simplex and Q1 on any other cell, with quadrature exact to `Degree`.
template <CellType C, int Degree = 2>
struct Lagrange {
  using Cell = C;
  static constexpr bool affine = Cell::simplex;
  static constexpr auto rule = quadrature<Cell, Degree>;

  static constexpr auto values(const Reference<Cell::dim>& xi) { return Cell::values(xi); }
  static constexpr auto gradients(const Reference<Cell::dim>& xi) { return Cell::gradients(xi); }
};

template <CellType Cell>
  requires(Cell::simplex)
using P1 = Lagrange<Cell>;

template <CellType Cell>
  requires(!Cell::simplex)
using Q1 = Lagrange<Cell>;

}  // namespace coapt::fem
