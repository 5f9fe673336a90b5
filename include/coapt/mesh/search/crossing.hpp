// Finds where a curve or a surface meets itself, exactly.
#pragma once

#include <array>
#include <vector>

#include "coapt/geometry/box_tree.hpp"

namespace coapt::mesh {

/// The pairs of segments in 2D, or triangles in 3D, that have more in common than the nodes and edges that they share.
template <int Dim>
std::vector<std::array<int, 2>> crossings(const Nodal<Dim>& points,
                                          const std::vector<std::array<int, std::size_t{Dim}>>& cells);

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/search/crossing.ipp"
#endif
