// The bodies of what hull.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/mesh/search/hull.hpp"

namespace coapt::mesh::detail {

template <CellType Cell>
  requires(Cell::dim == 3)
Hull<Cell>::Hull(const Mesh<Cell>& mesh) : mesh_(&mesh), tree_(boundary_faces(mesh)) {}

template <CellType Cell>
  requires(Cell::dim == 3)
auto Hull<Cell>::nearest(const Vec<3>& x) const -> Foot {
  const auto [triangle, point, distance, weights] = tree_.nearest(x);
  const int cell = mesh_->boundary()[triangle / halves].cell;
  return {point, tree_.normal(triangle).normalized(), cell, distance, mesh_->map(cell).size()};
}

template <CellType Cell>
  requires(Cell::dim == 3)
Vec<3> Hull<Cell>::way_out(const Foot& foot) const {
  const std::vector<int> near = tree_.within(foot.point, foot.size / 4);
  Vec<3> sum = foot.normal;
  for (int round = 0; round < 32; ++round) {
    sum += tree_.normal(std::ranges::min(near, {}, [&](int k) { return tree_.normal(k).normalized().dot(sum); }))
               .normalized();
  }
  return sum.norm() > 2 ? sum.normalized() : foot.normal;
}

}  // namespace coapt::mesh::detail
