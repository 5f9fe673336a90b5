// Cuts the prisms between two copies of a triangulation into tetrahedra.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <utility>

#include "coapt/mesh/topology.hpp"

namespace coapt::mesh::detail {

/// Appends three cells. The triangle runs anticlockwise as seen from above, and `lower` and `upper` give the numbers
/// of its nodes' copies.
template <std::invocable<int> Lower, std::invocable<int> Upper>
void split_prism(std::array<int, 3> triangle, const Lower& lower, const Upper& upper,
                 Connectivity<Tetrahedron>& cells) {
  std::ranges::rotate(triangle, std::ranges::min_element(triangle));
  bool inverted = triangle[1] > triangle[2];
  std::ranges::sort(triangle);  // so that two prisms cut the face between them alike
  const auto [a, b, c] = triangle;
  for (std::array nodes :
       {std::array{lower(a), lower(b), lower(c), upper(c)}, std::array{lower(a), lower(b), upper(b), upper(c)},
        std::array{lower(a), upper(a), upper(b), upper(c)}}) {
    if (std::exchange(inverted, !inverted)) {
      std::swap(nodes[0], nodes[1]);
    }
    cells.push_back(nodes);
  }
}

}  // namespace coapt::mesh::detail
