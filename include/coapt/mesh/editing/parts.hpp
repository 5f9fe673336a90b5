// The connected parts of a mesh.
#pragma once

#include <algorithm>
#include <map>

#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh::detail {

/// The longest diagonal of the boxes around them.
template <CellType Cell, int Dim>
double widest_part(const Mesh<Cell, Dim>& mesh) {
  Groups parts(mesh.node_count());
  for (const auto& nodes : mesh.cells()) {
    std::ranges::for_each(nodes, [&](int node) { parts.merge(nodes[0], node); });
  }
  std::map<int, Eigen::AlignedBox<double, Dim>> boxes;
  double widest = 0;
  for (int node = 0; node < mesh.node_count(); ++node) {
    widest = std::max(widest, boxes[parts.find(node)].extend(mesh.points()[node]).diagonal().norm());
  }
  return widest;
}

}  // namespace coapt::mesh::detail
