// The fluxes and forces of a case's flow, on a mesh that may move and be slit.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "coapt/cases/fluid/flow.hpp"
#include "coapt/cases/simulation.hpp"
#include "coapt/fem/volume.hpp"
#include "coapt/post/measures.hpp"

namespace coapt::cases::detail {

inline constexpr const char* volume_rate_column = "fluid_volume_rate";

/// The greatest net outflow, over the greatest inflow, where the growth of the fluid's volume counts as an outflow.
/// None if nothing flows in.
inline std::optional<double> imbalance(const post::Table& history, const std::vector<std::string>& ports) {
  std::vector<std::string> columns(history.has(volume_rate_column) ? 1 : 0, volume_rate_column);
  std::ranges::for_each(ports, [&](const std::string& port) { columns.push_back("outflow_" + port); });
  std::vector<double> net(history.rows());
  std::vector<double> gross(history.rows());
  for (const auto& column : columns) {
    for (std::size_t row = 0; const double outflow : history.column(column)) {
      net[row] += outflow;
      gross[row++] += std::abs(outflow) / 2;
    }
  }
  if (columns.size() < 2 || net.empty() || std::ranges::max(gross) == 0) {
    return std::nullopt;
  }
  return std::max(std::ranges::max(net), -std::ranges::min(net)) / std::ranges::max(gross);
}

template <CellType Cell>
Monitor volume_monitor(const Flow<Cell>& flow) {
  const auto sample = [&flow](std::vector<double>& row) {
    const auto& boundary = flow.reference_mesh().boundary();
    row.insert(row.end(),
               {fem::enclosed_volume(flow.mesh(), boundary), fem::flux(flow.mesh(), boundary, flow.mesh_velocity())});
  };
  return {.name = "fluid_volume", .columns = {"fluid_volume", volume_rate_column}, .sample = sample};
}

/// What several outputs need of a step, and is dear.
template <CellType Cell>
struct Latest {
  const Flow<Cell>* flow = nullptr;
  bool needs_forces = false;
  Nodal<Cell::dim> forces{};
  /// Without the pressure on slits. A node where a shut valve meets a wall bears some of that, which dwarfs the shear.
  Nodal<Cell::dim> wall_forces{};

  void renew() {
    if (needs_forces) {
      wall_forces = forces = flow->nodal_forces();
      unload_slits();
    }
  }

 private:
  void unload_slits() {
    const Mesh<Cell>& unslit = flow->reference_mesh();
    std::vector<mesh::Facet> lips;
    std::ranges::set_difference(flow->mesh().boundary(), unslit.boundary(), std::back_inserter(lips));
    for (const auto lip : lips) {
      const auto originals = unslit.nodes(lip);
      fem::for_each_point(flow->mesh(), lip, [&](const auto& point) {
        for (int a = 0; a < point.size; ++a) {
          wall_forces.col(originals[a]) -= point.values[a] * point.of(flow->pressure())[0] * point.area;
        }
      });
    }
  }
};

}  // namespace coapt::cases::detail
