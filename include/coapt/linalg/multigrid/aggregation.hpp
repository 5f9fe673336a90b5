// Smoothed aggregation: coarse basis functions found from the matrix alone.
#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "coapt/linalg/ranks/halo.hpp"

namespace coapt::linalg::detail {

/// The strong couplings between nodes, with their strengths.
/// They are read from each block's last diagonal entry: in a stabilised flow, a Laplacian of the pressure.
template <int B>
Transfer strong_couplings(const CompactMatrix<B>& matrix) {
  constexpr float threshold = 0.25F;
  const Pattern& pattern = *matrix.pattern;
  Transfer graph{.pattern = {}, .weights = {}, .sources = pattern.rows()};
  for (int row = 0; row < pattern.rows(); ++row) {
    const auto strength = [&](int k) { return pattern.columns[k] == row ? 0 : -matrix.blocks[k](B - 1, B - 1); };
    float strongest = 0;
    for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
      strongest = std::max(strongest, strength(k));
    }
    for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
      if (strength(k) > threshold * strongest) {
        graph.pattern.columns.push_back(pattern.columns[k]);
        graph.weights.push_back(strength(k));
      }
    }
    graph.pattern.end_row();
  }
  return graph;
}

struct Aggregates {
  std::vector<int> of_node;  ///< -1 for a node that is coupled to none
  int count = 0;
};

/// A node whose strong neighbours are all free founds an aggregate with them; the rest join their strongest.
/// No aggregate takes in a ghost.
Aggregates aggregate(const Transfer& graph);

/// Gives each node of an aggregate that is coupled to no other an aggregate of its own, and says which those are. Such
/// a one is a whole chamber, whose one coarse pressure no coarse velocity might feel.
template <int B>
std::vector<bool> dissolve_islands(const CompactMatrix<B>& matrix, Aggregates& aggregates) {
  const Pattern& pattern = *matrix.pattern;
  std::vector<int>& of_node = aggregates.of_node;
  std::vector<bool> coupled(aggregates.count);
  for (int row = 0; row < pattern.rows(); ++row) {
    for (int k = pattern.starts[row]; k < pattern.starts[row + 1] && of_node[row] >= 0 && !coupled[of_node[row]]; ++k) {
      const int other = pattern.columns[k];
      coupled[of_node[row]] =
          (other >= pattern.rows() || of_node[other] != of_node[row]) && matrix.blocks[k](B - 1, B - 1) != 0;
    }
  }
  std::vector<bool> alone(pattern.rows());
  std::vector<bool> taken(aggregates.count);
  for (int row = 0; row < pattern.rows(); ++row) {
    if (const int island = of_node[row]; island >= 0 && !coupled[island]) {
      alone[row] = true;
      of_node[row] = taken[island] ? aggregates.count++ : island;
      taken[island] = true;
    }
  }
  return alone;
}

/// The indicator of each aggregate after one damped Jacobi step on the graph of strong couplings. Its columns are
/// numbered across all ranks, and come with the number of this rank's.
template <int B, Halo H>
std::pair<Transfer, int> smoothed_prolongation(const CompactMatrix<B>& matrix, H& halo) {
  constexpr float damping = 2.0F / 3;
  const Transfer graph = strong_couplings(matrix);
  Aggregates aggregates = aggregate(graph);
  const std::vector<bool> alone = dissolve_islands(matrix, aggregates);
  const int earlier = halo.before(aggregates.count);
  std::ranges::for_each(aggregates.of_node, [&](int& number) { number += number >= 0 ? earlier : 0; });
  aggregates.of_node.resize(aggregates.of_node.size() + halo.ghosts());
  halo.update(aggregates.of_node);
  Transfer result{.pattern = {}, .weights = {}, .sources = static_cast<int>(halo.sum(aggregates.count))};
  RowAccumulator<float> row(result.sources);
  const auto add = [&](int node, float weight) {
    if (aggregates.of_node[node] >= 0) {
      row.add(aggregates.of_node[node], weight);
    }
  };
  for (int node = 0; node < graph.pattern.rows(); ++node) {
    const int first = graph.pattern.starts[node];
    const int last = alone[node] ? first : graph.pattern.starts[node + 1];
    const float total = std::accumulate(graph.weights.begin() + first, graph.weights.begin() + last, 0.0F);
    add(node, alone[node] ? 1 : 1 - damping);
    for (int k = first; k < last; ++k) {
      add(graph.pattern.columns[k], damping * graph.weights[k] / total);
    }
    row.flush(result.pattern, result.weights);
  }
  return {std::move(result), aggregates.count};
}

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/multigrid/aggregation.ipp"
#endif
