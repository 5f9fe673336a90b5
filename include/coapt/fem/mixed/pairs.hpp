// Pairs of elements for a velocity or a displacement, and the pressure that keeps its volume.
#pragma once

#include <concepts>

#include "coapt/fem/quadratic.hpp"

namespace coapt::fem {

/// Linear in the undeformed coordinates within each cell, so that each cell keeps its own volume.
template <CellType C>
struct Discontinuous {
  using Cell = C;
};

namespace detail {

/// Whether the pair meets the inf-sup condition.
template <class Motion, class Pressure, class Cell = typename Motion::Cell>
inline constexpr bool stable =
    std::same_as<Motion, Quadratic<Cell>> &&
    (std::same_as<Pressure, Lagrange<Cell>> || (std::same_as<Pressure, Discontinuous<Cell>> && !Cell::simplex));

}  // namespace detail

template <class Motion, class Pressure>
struct MixedPair {
  using Cell = typename Motion::Cell;
  static constexpr bool continuous = !std::same_as<Pressure, Discontinuous<Cell>>;

  static_assert(detail::stable<Motion, Pressure>,
                "this pair of spaces is unstable: its pressure would oscillate, or its motion lock. Use "
                "fem::TaylorHood on any cell, or fem::Q2P1 on quadrilaterals and hexahedra. For a flow with linear "
                "elements, use fluid::NavierStokes, which stabilises them");
};

/// P2 with P1, or Q2 with Q1.
template <CellType Cell>
using TaylorHood = MixedPair<Quadratic<Cell>, Lagrange<Cell>>;

template <CellType Cell>
using Q2P1 = MixedPair<Quadratic<Cell>, Discontinuous<Cell>>;

}  // namespace coapt::fem
