// The curl of a velocity, at the nodes.
#pragma once

#include "coapt/fem/cells.hpp"
#include "coapt/fluid/flow.hpp"

namespace coapt::post {

/// One row in 2D and three in 3D. Each node has the mean of its cells', weighted by their shares of its volume.
template <fluid::Flow Flow, int Dim = Flow::dim, int Rows = Dim == 2 ? 1 : 3>
Nodal<Rows> vorticity(const Flow& flow) {
  const auto& mesh = flow.mesh();
  const Nodal<Dim> velocity = flow.velocity();
  Nodal<Rows> sums = Nodal<Rows>::Zero(Rows, mesh.node_count());
  Nodal<1> volumes = Nodal<1>::Zero(mesh.node_count());
  for (int index = 0; index < mesh.cell_count(); ++index) {
    const fem::Cells<fem::Lagrange<typename Flow::Cell>> cell(mesh, {index});
    const auto nodal = cell.template nodal<Dim>(velocity.data(), Dim);
    for (int q = 0; q < cell.points; ++q) {
      const auto gradient = cell.differentiate(nodal, q / cell.patch_points);
      Vec<Rows> curl;
      for (int k = 0; k < Rows; ++k) {
        const int i = Dim == 2 ? 0 : (k + 1) % 3;
        const int j = Dim == 2 ? 1 : (k + 2) % 3;
        curl[k] = gradient[j][i] - gradient[i][j];
      }
      for (int a = 0; a < cell.nodes; ++a) {
        sums.col(cell.node(a)) += cell.weight(q) * cell.values[q][a] * curl;
        volumes[cell.node(a)] += cell.weight(q) * cell.values[q][a];
      }
    }
  }
  return sums * volumes.cwiseInverse().asDiagonal();
}

}  // namespace coapt::post
