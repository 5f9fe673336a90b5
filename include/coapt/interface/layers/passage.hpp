// The flux through a structure whose cells have no pressure jump.
#pragma once

#include <array>
#include <vector>

#include "coapt/fluid/flow.hpp"
#include "coapt/interface/layers/cut_surface.hpp"

namespace coapt::interfaces::detail {

/// Across a slit, the velocity is that of the original nodes.
template <CellType Cell, int Block = Cell::dim + 1>
std::array<int, Block * Cell::nodes> unknowns_of(const fluid::AnyFlow<Cell>& flow, int cell) {
  std::array<int, Block * Cell::nodes> result{};
  for (int k = 0; k < Block * Cell::nodes; ++k) {
    const auto& mesh = k % Block == Cell::dim ? flow.mesh() : flow.reference_mesh();
    result[k] = Block * mesh.cells()[cell][k / Block] + k % Block;
  }
  return result;
}

/// What the continuity equation lacks when it is tested with a layer's own function, as CellJumps does: the flux of the
/// velocity and of the subscale together. It is booked to a node of the layer. x and w are the unknowns of the step
/// that the flow has prepared, and the structure's velocities.
template <CellType Cell, int Dim = Cell::dim>
Vector passage(const fluid::AnyFlow<Cell>& flow, const mesh::Locator<Cell>& cells,
               const std::vector<FacePiece<Dim>>& faces, const Vector& x, const Nodal<Dim>& w) {
  Vector result = Vector::Zero(w.cols());
  cut(cells, faces, [&](int cell, const std::vector<Layer<Cell>>& layers) {
    const auto [matrix, load] = flow.cell_system(cell);
    const typename Layer<Cell>::Local local = x(unknowns_of(flow, cell));
    for (const Layer<Cell>& layer : layers) {
      result[layer.structure.begin()->first] += layer.flux().dot(local) + layer.pressure().dot(matrix * local - load);
      for (const auto& [node, share] : layer.structure) {
        result[node] -= share.template head<Dim>().dot(w.col(node));
      }
    }
  });
  return result;
}

}  // namespace coapt::interfaces::detail
