// The velocity and the pressure at fixed points of a case's flow.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/outputs/flow_measures.hpp"
#include "coapt/formats/data/points.hpp"
#include "coapt/mesh/search/locator.hpp"

namespace coapt::cases::detail {

/// A place, and the cell that it is in at first.
template <int Dim>
using Probe = std::pair<Vec<Dim>, int>;

/// A wall that moves may pass over a probe, which then reads zero.
template <CellType Cell>
void sample_probes(const std::vector<Probe<Cell::dim>>& probes, const Latest<Cell>& latest, std::vector<double>& row) {
  const Flow<Cell>& flow = *latest.flow;
  const auto& mesh = flow.mesh();
  const auto moved = flow.solved_inputs().moving() ? std::optional(mesh::Locator(mesh)) : std::nullopt;
  for (const auto& [x, cell] : probes) {
    auto at = moved ? moved->find(x, 0.25) : std::nullopt;
    if (!at && flow.has_mesh_motion()) {
      row.insert(row.end(), Cell::dim + 2, 0.0);
      continue;
    }
    if (!at) {
      at = {cell, Cell::values(mesh.map(cell).invert(x))};
      at->clamp();
    }
    std::ranges::copy(at->of(mesh, flow.velocity()), std::back_inserter(row));
    row.push_back(at->of(mesh, flow.pressure())[0]);
    row.insert(row.end(), flow.has_mesh_motion() ? 1 : 0, 1.0);
  }
}

template <CellType Cell, int Dim = Cell::dim>
Monitor probe_monitor(const std::vector<Entry>& entries, const std::shared_ptr<Latest<Cell>>& latest) {
  const Mesh<Cell>& mesh = latest->flow->mesh();
  const mesh::Locator locator(mesh);
  Monitor monitor{.name = "probes"};
  std::vector<Probe<Dim>> probes;
  std::vector<std::string> exposed;
  for (const Entry& entry : entries) {
    const Vec<Dim> x = read_vector<Dim>(entry, dimensions::length);
    const auto found = locator.find(x, 0.05);
    if (!found) {
      entry.refuse(fmt::format("{} lies outside the fluid, which spans {} to {}", to_text(x),
                               to_text(mesh.bounds().min()), to_text(mesh.bounds().max())));
    }
    probes.emplace_back(x, found->cell);
    add_components(monitor.columns, "velocity", Dim, entry.name());
    monitor.columns.push_back("pressure_" + entry.name());
    if (latest->flow->has_mesh_motion()) {
      monitor.columns.push_back("inside_" + exposed.emplace_back(entry.name()));
    }
  }
  monitor.sample = [probes, latest](std::vector<double>& row) { sample_probes(probes, *latest, row); };
  monitor.close = [exposed](driver::Run& run) {
    for (const auto& name : exposed) {
      if (std::ranges::count(run.history().column("inside_" + name), 0.0) > 0) {
        run.warn("probe " + name,
                 fmt::format("a wall passes over the probe '{0}', which reads zero while inside_{0} is 0", name));
      }
    }
  };
  return monitor;
}

}  // namespace coapt::cases::detail
