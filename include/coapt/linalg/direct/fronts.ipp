// The bodies of what fronts.hpp declares.
#pragma once

#include <Eigen/OrderingMethods>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "coapt/linalg/direct/fronts.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC Fronts::Fronts(const SparseMatrix& matrix, int block) {
  const SparseMatrix graph = node_graph(matrix, block);
  Eigen::PermutationMatrix<Eigen::Dynamic> order;
  Eigen::AMDOrdering<int>()(graph, order);
  const int count = static_cast<int>(graph.cols());
  const Eigen::PermutationMatrix<Eigen::Dynamic> ranks = order.inverse();
  std::vector<Column> columns(count);
  std::vector<int> seen(count, -1);
  for (int k = 0; k < count; ++k) {
    Column& column = columns[k];
    const auto meet = [&](int other) {
      if (other > k && std::exchange(seen[other], k) != k) {
        column.later.push_back(other);
      }
    };
    for (SparseMatrix::InnerIterator entry(graph, order.indices()[k]); entry; ++entry) {
      meet(ranks.indices()[entry.row()]);
    }
    for (const int child : column.children) {
      std::ranges::for_each(columns[child].later, meet);
    }
    if (!column.later.empty()) {
      columns[std::ranges::min(column.later)].children.push_back(k);
    }
    absorb(columns, k);
  }
  collect(columns, order.indices());
  share_out(part_count(count, 256));
}

COAPT_FUNC SparseMatrix Fronts::node_graph(const SparseMatrix& matrix, int block) {
  const int count = static_cast<int>(matrix.cols()) / block;
  std::vector<int> seen(count, -1);
  Triplets links;
  for (int column = 0; column < matrix.cols(); ++column) {
    for (SparseMatrix::InnerIterator entry(matrix, column); entry; ++entry) {
      if (std::exchange(seen[entry.row() / block], column / block) != column / block) {
        links.emplace_back(entry.row() / block, column / block, 1);
      }
    }
  }
  return sparse_matrix(count, count, links);
}

/// Takes in the children that bring few zeros with them, since larger dense blocks are faster.
COAPT_FUNC void Fronts::absorb(std::vector<Column>& columns, int k) {
  Column& parent = columns[k];
  for (const int index : std::exchange(parent.children, {})) {
    Column& child = columns[index];
    const auto rows = std::ssize(parent.pivots) + 1 + std::ssize(parent.later);
    const auto zeros = std::ssize(child.pivots) * (rows - std::ssize(child.later));
    if (zeros > 2 + rows) {
      parent.children.push_back(index);
      continue;
    }
    parent.pivots.insert(parent.pivots.end(), child.pivots.begin(), child.pivots.end());
    parent.children.insert(parent.children.end(), child.children.begin(), child.children.end());
    child = {};
  }
  parent.pivots.push_back(k);
}

/// Splits the largest subtree until they can be dealt out evenly.
COAPT_FUNC void Fronts::share_out(int threads) {
  std::vector<double> sizes(fronts.size());
  std::vector<int> roots(fronts.size());
  std::iota(roots.begin(), roots.end(), 0);
  for (std::size_t f = 0; f < fronts.size(); ++f) {
    sizes[f] = 1.0 * fronts[f].pivots * std::pow(fronts[f].nodes.size(), 1.5);
    for (const int child : fronts[f].children) {
      sizes[f] += sizes[child];
      roots[child] = -1;
    }
  }
  std::erase(roots, -1);
  std::vector<int> owners(fronts.size(), threads);
  while (!roots.empty()) {
    std::ranges::sort(roots, {}, [&](int f) { return std::pair{-sizes[f], f}; });
    std::vector<double> loads(threads);
    for (const int f : roots) {
      owners[f] = static_cast<int>(std::ranges::min_element(loads) - loads.begin());
      loads[owners[f]] += sizes[f];
    }
    if (std::ranges::max(loads) <= 1.15 * std::ranges::min(loads)) {
      break;
    }
    const int largest = roots.front();
    owners[largest] = threads;
    roots.erase(roots.begin());
    roots.insert(roots.end(), fronts[largest].children.begin(), fronts[largest].children.end());
  }
  for (auto f = fronts.size(); f-- > 0;) {
    for (const int child : fronts[f].children) {
      owners[child] = owners[f] < threads ? owners[f] : owners[child];
    }
  }
  shares.assign(threads + 1, {});
  for (int f = 0; f < std::ssize(fronts); ++f) {
    shares[owners[f]].push_back(f);
  }
}

COAPT_FUNC void Fronts::collect(const std::vector<Column>& columns, const Eigen::VectorXi& nodes) {
  std::vector<int> numbers(columns.size());
  places.resize(columns.size());
  for (int k = 0, place = 0; k < std::ssize(columns); ++k) {
    if (columns[k].pivots.empty()) {
      continue;
    }
    numbers[k] = static_cast<int>(fronts.size());
    Front& front = fronts.emplace_back(Front{.pivots = static_cast<int>(columns[k].pivots.size())});
    for (const int rank : columns[k].pivots) {
      front.nodes.push_back(nodes[rank]);
      places[nodes[rank]] = place++;
    }
    std::ranges::transform(columns[k].later, std::back_inserter(front.nodes), [&](int rank) { return nodes[rank]; });
    std::ranges::transform(columns[k].children, std::back_inserter(front.children),
                           [&](int child) { return numbers[child]; });
  }
  for (Front& front : fronts) {
    std::ranges::sort(front.nodes, {}, [&](int node) { return places[node]; });
  }
}

}  // namespace coapt::linalg::detail
