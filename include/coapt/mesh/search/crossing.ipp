// The bodies of what crossing.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/geometry/intersection.hpp"
#include "coapt/geometry/predicates.hpp"
#include "coapt/mesh/search/crossing.hpp"

namespace coapt::mesh {

namespace detail {

inline bool cross(const Nodal<2>& x, const std::array<int, 2>& one, const std::array<int, 2>& other) {
  const auto lies_on = [&](int node, const std::array<int, 2>& ends) {
    return node != ends[0] && node != ends[1] &&
           geometry::detail::meet(Vec<2>(x.col(node)), x.col(node), x.col(ends[0]), x.col(ends[1]));
  };
  if (std::ranges::find_first_of(one, other) != one.end()) {
    return lies_on(one[0], other) || lies_on(one[1], other) || lies_on(other[0], one) || lies_on(other[1], one);
  }
  return geometry::detail::meet(Vec<2>(x.col(one[0])), x.col(one[1]), x.col(other[0]), x.col(other[1]));
}

/// Whether an edge of the first, other than those with a node of the second, meets the second.
inline bool pierces(const Nodal<3>& x, const std::array<int, 3>& one, const std::array<int, 3>& other) {
  for (int k = 0; k < 3; ++k) {
    const int p = one[k];
    const int q = one[(k + 1) % 3];
    const auto shared = std::ranges::count(other, p) + std::ranges::count(other, q);
    if (shared == 0 &&
        geometry::detail::meet(x.col(p), x.col(q), {x.col(other[0]), x.col(other[1]), x.col(other[2])})) {
      return true;
    }
    if (shared == 2) {
      return geometry::detail::folded(x.col(p), x.col(q), x.col(one[(k + 2) % 3]),
                                      x.col(other[0] + other[1] + other[2] - p - q));
    }
  }
  return false;
}

inline bool cross(const Nodal<3>& x, const std::array<int, 3>& one, const std::array<int, 3>& other) {
  return pierces(x, one, other) || pierces(x, other, one);
}

}  // namespace detail

template <int Dim>
std::vector<std::array<int, 2>> crossings(const Nodal<Dim>& points,
                                          const std::vector<std::array<int, std::size_t{Dim}>>& cells) {
  std::vector<Eigen::AlignedBox<double, Dim>> boxes(cells.size());
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    std::ranges::for_each(cells[cell], [&](int node) { boxes[cell].extend(Vec<Dim>(points.col(node))); });
  }
  const geometry::BoxTree<Dim> tree(boxes);
  std::vector<std::array<int, 2>> result;
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    tree.search(boxes[cell], [&](int other) {
      if (other > cell && detail::cross(points, cells[cell], cells[other])) {
        result.push_back({cell, other});
      }
    });
  }
  std::ranges::sort(result);
  return result;
}

}  // namespace coapt::mesh
