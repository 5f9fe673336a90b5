// The elements of second order.
#pragma once

#include "coapt/fem/space.hpp"
#include "coapt/mesh/curved/curved.hpp"

namespace coapt::fem {

/// P2 on a simplex and Q2 on any other cell. In a Space its cells are as straight as the mesh's, and its rule is exact
/// to degree 5. In a continuum they may be curved.
template <CellType C>
  requires(C::dim >= 2)
struct Quadratic : mesh::detail::SecondOrder<C> {
  using Cell = C;
  static constexpr bool affine = false;
  static constexpr auto rule = quadrature<Cell, 5>;

  static auto number(const Mesh<Cell>& corners) {
    const auto curved = mesh::Curved<Cell>(corners).cells();
    Numbering<Cell::dim, Quadratic::nodes> result;
    result.points.assign(curved->points.colwise().begin(), curved->points.colwise().end());
    for (const auto nodes : curved->cells.colwise()) {
      std::ranges::copy(nodes, result.cells.emplace_back().begin());
    }
    for (const auto& [tag, facets] : curved->tags) {
      result.tags[tag] = curved->nodes(facets);
    }
    return result;
  }
};

template <CellType Cell>
  requires(Cell::simplex)
using P2 = Quadratic<Cell>;

template <CellType Cell>
  requires(!Cell::simplex)
using Q2 = Quadratic<Cell>;

}  // namespace coapt::fem
