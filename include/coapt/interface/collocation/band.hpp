// The fluid cells around an immersed structure.
#pragma once

#include <algorithm>
#include <set>
#include <vector>

#include "coapt/interface/link.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::interfaces::detail {

/// Whether a node of the structure lies in the cell or on its boundary: whether the cell's nodes have all its weight.
/// `sums` has a zero for each row of the trace.
template <CellType Cell>
bool holds_structure(const std::array<int, Cell::nodes>& nodes, const linalg::SparseMatrix& trace, Vector& sums) {
  const auto for_each_weight = [&](const auto& visit) {
    for (const int node : nodes) {
      for (linalg::SparseMatrix::InnerIterator entry(trace, (Cell::dim + 1) * node); entry; ++entry) {
        visit(sums[entry.row()], entry.value());
      }
    }
  };
  double most = 0;
  for_each_weight([&](double& sum, double weight) { most = std::max(most, sum += weight); });
  for_each_weight([](double& sum, double /*weight*/) { sum = 0; });
  return most > 1 - 1e-9;
}

/// `inside` on some layers of cells on each side of the structure, and one on the other cells.
/// The first layer is the cells that the structure cuts: those all of whose nodes belong to cells that hold its nodes.
template <CellType Cell>
Vector band(const Mesh<Cell>& mesh, const Link& link, int layers, double inside) {
  std::vector<char> reached(mesh.node_count());
  Vector sums = Vector::Zero(link.trace.rows());
  for (const auto& nodes : mesh.cells()) {
    if (holds_structure<Cell>(nodes, link.trace, sums)) {
      std::ranges::for_each(nodes, [&](int node) { reached[node] = 1; });
    }
  }
  Vector factors = Vector::Ones(mesh.cell_count());
  for (int layer = 0; layer < layers; ++layer) {
    const std::vector<char> before = reached;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const auto& nodes = mesh.cells()[cell];
      if (std::ranges::count(nodes, 1, [&](int node) { return before[node]; }) >= (layer == 0 ? Cell::nodes : 1)) {
        factors[cell] = inside;
        std::ranges::for_each(nodes, [&](int node) { reached[node] = 1; });
      }
    }
  }
  return factors;
}

/// Every unknown of those cells.
template <CellType Cell>
std::vector<int> band_unknowns(const Mesh<Cell>& mesh, const Link& link, int layers) {
  constexpr int block = Cell::dim + 1;
  const Vector outside = band(mesh, link, layers, 0);
  std::set<int> unknowns;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int k = 0; outside[cell] == 0 && k < block * Cell::nodes; ++k) {
      unknowns.insert(block * mesh.cells()[cell][k / block] + k % block);
    }
  }
  return {unknowns.begin(), unknowns.end()};
}

}  // namespace coapt::interfaces::detail
