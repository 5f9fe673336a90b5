// An opening of a flow, as a lumped model behind it sees it.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/linalg/operator/bordering.hpp"

namespace coapt::fluid::detail {

/// Its outflow is `share areas.x - swept`, and a pressure p behind it takes `p areas` from the flow's load.
struct Port {
  std::vector<std::pair<int, double>> areas;  ///< by unknown of the flow, along the outward normal
  double share = 1;
  double swept = 0;  ///< by its own motion, in unit time

  [[nodiscard]] double outflow(const Vector& x) const {
    double sum = 0;
    for (const auto& [unknown, area] : areas) {
      sum += area * x[unknown];
    }
    return share * sum - swept;
  }

  /// Has an extra unknown press on the flow, and adds `factor` times the outflow to the left of its equation.
  void join(int pressure, double factor, linalg::Bordering& sum) const {
    for (const auto& [unknown, area] : areas) {
      sum.add_entry(unknown, pressure, area);
      sum.add_entry(pressure, unknown, factor * share * area);
    }
    sum.add_given(pressure, factor * swept);
  }
};

/// Gives the port of a tag.
using Ports = std::function<Port(const std::string&)>;

}  // namespace coapt::fluid::detail
