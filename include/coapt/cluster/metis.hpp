// Divides the nodes of a mesh among ranks.
#pragma once

#include <metis.h>

#include <array>
#include <vector>

#include "coapt/linalg/matrix/pattern.hpp"

namespace coapt::cluster::detail {

/// The part of each node, by METIS's k-way method. The same graph always gives the same parts.
inline std::vector<int> metis_parts(const linalg::Pattern& graph, int parts) {
  require(graph.rows() >= 4 * parts, "a mesh of {} nodes is too small for {} ranks; use fewer", graph.rows(), parts);
  std::vector<idx_t> owners(graph.rows());
  if (parts > 1) {
    std::vector<idx_t> starts{0};
    std::vector<idx_t> others;
    others.reserve(graph.entries());
    for (int node = 0; node < graph.rows(); ++node) {
      std::ranges::copy_if(graph.row(node), std::back_inserter(others), [&](int other) { return other != node; });
      starts.push_back(static_cast<idx_t>(others.size()));
    }
    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_SEED] = 1;
    idx_t nodes = graph.rows();
    idx_t balances = 1;
    idx_t count = parts;
    idx_t cut = 0;
    const int status = METIS_PartGraphKway(&nodes, &balances, starts.data(), others.data(), nullptr, nullptr, nullptr,
                                           &count, nullptr, nullptr, options.data(), &cut, owners.data());
    if (status != METIS_OK) {
      throw Error(fmt::format("METIS could not divide {} nodes into {} parts{}", nodes, parts,
                              status == METIS_ERROR_MEMORY ? ", for want of memory" : ""));
    }
  }
  return {owners.begin(), owners.end()};
}

}  // namespace coapt::cluster::detail
