// The bodies of what grids.hpp declares.
#pragma once

#include "coapt/mesh/grids.hpp"

namespace coapt::mesh {

template <CellType Cell>
  requires(Cell::dim == 2)
Mesh<Cell> rectangle(const Vec<2>& low, const Vec<2>& high, const std::array<int, 2>& divisions) {
  return detail::grid<Cell>(low, high, divisions);
}

template <CellType Cell>
  requires(Cell::dim == 3)
Mesh<Cell> box(const Vec<3>& low, const Vec<3>& high, const std::array<int, 3>& divisions) {
  return detail::grid<Cell>(low, high, divisions);
}

}  // namespace coapt::mesh
