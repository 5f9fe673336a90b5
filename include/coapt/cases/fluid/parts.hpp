// Refuses a fluid that falls into parts, of which one has ports but nothing to drive a flow through them.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "coapt/cases/fluid/flow.hpp"
#include "coapt/driver/models/model.hpp"

namespace coapt::cases::detail {

/// Whether the pressures of some ports ever differ. A port that has none has a given velocity or traction.
template <CellType Cell>
bool drive_a_flow(const std::vector<std::pair<std::string, Vec<Cell::dim>>>& places, const Roles& roles,
                  const driver::Schedule& schedule) {
  if (std::ranges::any_of(places, [&](const auto& place) { return !roles.pressures.contains(place.first); })) {
    return true;
  }
  const int samples = static_cast<int>(std::clamp(std::round(schedule.end / schedule.step), 1.0, 200.0));
  for (int k = 1; k <= samples; ++k) {
    const auto pressure = [&, time = k == 1 ? schedule.step : schedule.end * k / samples](const auto& place) {
      return roles.pressures.at(place.first)(coapt::detail::padded(place.second), time);
    };
    if (std::ranges::any_of(places, [&](const auto& place) { return pressure(place) != pressure(places[0]); })) {
      return true;
    }
  }
  return false;
}

/// A branch that was meshed apart from its vessel would otherwise pass nothing, unnoticed.
template <CellType Cell>
void require_driven(const Entry& fluid, const Mesh<Cell>& mesh, const Roles& roles, const driver::Schedule& schedule) {
  mesh::detail::Groups groups(mesh.node_count());
  for (const auto& nodes : mesh.cells()) {
    std::ranges::for_each(nodes, [&](int node) { groups.merge(nodes[0], node); });
  }
  std::map<int, std::vector<std::pair<std::string, Vec<Cell::dim>>>> parts;
  std::ranges::for_each(mesh.cells(), [&](const auto& nodes) { parts[groups.find(nodes[0])]; });
  if (parts.size() == 1 || fluid["body_force"].given() || fluid["initial_velocity"].given()) {
    return;
  }
  for (const std::string& port : roles.ports) {
    for (const auto facet : mesh.facets(port)) {
      parts[groups.find(mesh.nodes(facet)[0])].emplace_back(port, mesh.map(facet).centre());
    }
  }
  for (const auto& [node, places] : parts) {
    if (places.empty()) {
      fluid.context().notices.push_back(fmt::format("the fluid is in {} parts, and that at {} has no port",
                                                    parts.size(), to_text(mesh.points()[node])));
    } else if (!fluid["motion"].given() && !drive_a_flow<Cell>(places, roles, schedule)) {
      fluid["mesh"].refuse(
          fmt::format("the fluid is in {} parts that share no node, and nothing drives the one with '{}', at {}; mesh "
                      "them as one, or "
                      R"(take only one by "part")",
                      parts.size(), places[0].first, to_text(places[0].second)));
    }
  }
}

}  // namespace coapt::cases::detail
