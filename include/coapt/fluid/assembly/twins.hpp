// Makes the velocity continuous across a slit, by folding each twin's share of the system into its original's.
#pragma once

#include <cmath>
#include <vector>

#include "coapt/fluid/motion/domain.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::fluid::detail {

/// The given pairs of nodes, and those that folding couples.
template <CellType Cell>
std::vector<mesh::NodePair> with_folds(const Domain<Cell>& domain, std::vector<mesh::NodePair> pairs) {
  if (domain.twins().empty()) {
    return pairs;
  }
  const auto neighbours = mesh::detail::node_neighbours(domain.mesh().cells(), domain.mesh().node_count(), pairs);
  for (const auto [original, twin] : domain.twins()) {
    for (const int node : neighbours[twin]) {
      pairs.push_back({original, node});
      pairs.push_back({original, domain.original(node)});
    }
  }
  return pairs;
}

/// Gives each twin the velocity of its original, to the last bit.
template <int B>
void equate(const std::vector<mesh::Twin>& twins, Vector& x) {
  for (const auto [original, twin] : twins) {
    x.segment<B - 1>(B * twin) = x.segment<B - 1>(B * original);
  }
}

/// Moves the rows and columns of each twin's velocity to its original, and ties the two by s [1 -1; -1 1]. The twin's
/// rows then say only that they are equal, so the tie is exact for any s, and s is on the scale of what it replaces.
template <int B>
void fold(const std::vector<mesh::Twin>& twins, linalg::System<B>& system) {
  constexpr int dim = B - 1;
  auto& matrix = system.matrix;
  const linalg::Pattern& pattern = matrix.pattern();
  const auto transfer = [](auto from, auto to) {
    to += from;
    from.setZero();
  };
  std::vector<double> scales;
  for (const auto [original, twin] : twins) {
    scales.push_back(std::abs(matrix(twin, twin).diagonal().template head<dim>().mean()));
    for (int k = pattern.starts[twin]; k < pattern.starts[twin + 1]; ++k) {
      const int row = pattern.columns[k];
      transfer(matrix(row, twin).template leftCols<dim>(), matrix(row, original).template leftCols<dim>());
    }
  }
  for (const auto [original, twin] : twins) {
    for (int k = pattern.starts[twin]; k < pattern.starts[twin + 1]; ++k) {
      transfer(matrix[k].template topRows<dim>(), matrix(original, pattern.columns[k]).template topRows<dim>());
    }
    transfer(system.load.template segment<dim>(B * twin), system.load.template segment<dim>(B * original));
  }
  for (std::size_t i = 0; i < twins.size(); ++i) {
    for (const int row : {twins[i].original, twins[i].twin}) {
      for (const int column : {twins[i].original, twins[i].twin}) {
        matrix(row, column).diagonal().template head<dim>().array() += row == column ? scales[i] : -scales[i];
      }
    }
  }
}

}  // namespace coapt::fluid::detail
