// The fluid cells around an immersed structure.
#pragma once

#include <algorithm>
#include <set>
#include <vector>

#include "coapt/interface/link.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::interfaces::detail {

/// `inside` on some layers of cells on each side of the structure, and one on the other cells.
/// The first layer is the cells that the structure cuts: those all of whose nodes enter the trace.
template <CellType Cell>
Vector band(const Mesh<Cell>& mesh, const Link& link, int layers, double inside) {
  std::vector<char> reached(mesh.node_count());
  for (int node = 0; node < mesh.node_count(); ++node) {
    reached[node] = link.trace.col((Cell::dim + 1) * node).nonZeros() > 0 ? 1 : 0;
  }
  Vector factors = Vector::Ones(mesh.cell_count());
  for (int layer = 0; layer < layers; ++layer) {
    const std::vector<char> before = reached;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const auto& nodes = mesh.cells()[cell];
      if (std::ranges::count(nodes, 1, [&](int node) { return before[node]; }) >= (layer == 0 ? Cell::nodes : 1)) {
        factors[cell] = inside;
        std::ranges::for_each(nodes, [&](int node) { reached[node] = 1; });
      }
    }
  }
  return factors;
}

/// Every unknown of those cells.
template <CellType Cell>
std::vector<int> band_unknowns(const Mesh<Cell>& mesh, const Link& link, int layers) {
  constexpr int block = Cell::dim + 1;
  const Vector outside = band(mesh, link, layers, 0);
  std::set<int> unknowns;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int k = 0; outside[cell] == 0 && k < block * Cell::nodes; ++k) {
      unknowns.insert(block * mesh.cells()[cell][k / block] + k % block);
    }
  }
  return {unknowns.begin(), unknowns.end()};
}

}  // namespace coapt::interfaces::detail
