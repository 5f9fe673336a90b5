// Makes the triangles of a surface about equilateral, and as large as their nodes ask.
#pragma once

#include <algorithm>
#include <queue>
#include <utility>
#include <vector>

#include "coapt/mesh/quads/true_surface.hpp"
#include "coapt/mesh/vessel/patchwork.hpp"

namespace coapt::mesh::detail {

inline double relative_length(const Patchwork& work, int a, int b) {
  return 2 * work.length(a, b) / (work[a].size + work[b].size);
}

/// The halves of an edge that is just too long are just long enough.
inline constexpr double longest_edge = 4.0 / 3;
inline constexpr double shortest_edge = 2.0 / 3;

/// The longest first, which keeps angles from shrinking.
inline void split_long_edges(Patchwork& work) {
  std::priority_queue<std::pair<double, NodePair>> queue;
  const auto offer = [&](int a, int b) {
    if (relative_length(work, a, b) > longest_edge) {
      queue.push({work.length(a, b), {a, b}});
    }
  };
  for (const auto [a, b] : work.edges()) {
    offer(a, b);
  }
  while (!queue.empty()) {
    const auto [a, b] = queue.top().second;
    queue.pop();
    const int middle = work.split(a, b);
    std::ranges::for_each(work.neighbours(middle), [&](int other) { offer(middle, other); });
  }
}

/// Returns how many it collapsed.
inline int collapse_short_edges(Patchwork& work) {
  const auto merge = [&](int a, int b) {
    const auto fits = [&](int other) { return relative_length(work, b, other) < longest_edge; };
    return std::ranges::all_of(work.neighbours(a), fits) && work.collapse(a, b);
  };
  int count = 0;
  for (const auto [a, b] : work.edges()) {
    count += relative_length(work, a, b) < shortest_edge && (merge(b, a) || merge(a, b)) ? 1 : 0;
  }
  work.compact();
  return count;
}

inline void flip_edges(Patchwork& work) {
  constexpr int rounds = 8;  // on a curved surface flips may go round in circles
  for (int round = 0, flips = 1; round < rounds && flips > 0; ++round) {
    flips = 0;
    for (int a = 0; a < work.count(); ++a) {
      for (const int b : work.neighbours(a)) {
        flips += a < b && work.flip(a, b) ? 1 : 0;
      }
    }
  }
}

/// Moves each node towards the middle of its neighbours, and onto the surface.
inline void spread_nodes(Patchwork& work, const TrueSurface& truth) {
  for (int node = 0; node < work.count(); ++node) {
    const Patchwork::Node& own = work[node];
    Vec<3> pull = Vec<3>::Zero();
    double weights = 0;
    for (const int other : work.neighbours(node)) {
      if (!own.on_rim || work.is_rim(node, other)) {
        const double weight = 1 / (own.size + work[other].size);
        pull += weight * (work[other].x - own.x);
        weights += weight;
      }
    }
    const Vec<3> step = (pull - pull.dot(own.normal) * own.normal) / weights;
    work.move(node, truth.project(own.x + step, own.normal, own.size, own.on_rim));
  }
}

inline void remesh(Patchwork& work, const TrueSurface& truth, int rounds) {
  for (int round = 0; round < rounds; ++round) {
    split_long_edges(work);
    for (bool many = true; many;) {
      many = collapse_short_edges(work) > work.count() / 20;
      work.update_normals();
      flip_edges(work);
    }
    spread_nodes(work, truth);
    work.update_normals();
  }
}

}  // namespace coapt::mesh::detail
