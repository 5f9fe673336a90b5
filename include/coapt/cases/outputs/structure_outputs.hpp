// What a case measures of its structure.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "coapt/cases/simulation.hpp"
#include "coapt/cases/solid/structure.hpp"
#include "coapt/contact/gap.hpp"
#include "coapt/post/measures.hpp"

namespace coapt::cases::detail {

template <int Dim>
Monitor displacement_monitor(const Entry& output, const Shell<Dim>& shell) {
  Monitor monitor{.name = "displacements", .columns = {"max_displacement"}};
  std::vector<int> nodes;
  for (const Entry& probe : output["solid_probes"].members()) {
    nodes.push_back(read_node(probe, shell.mesh()));
    add_components(monitor.columns, "displacement", Dim, probe.name());
  }
  monitor.sample = [nodes, &shell](std::vector<double>& row) {
    row.push_back(shell.displacement().colwise().norm().maxCoeff());
    for (const int node : nodes) {
      std::ranges::copy(Vec<Dim>(shell.displacement().col(node)), std::back_inserter(row));
    }
  };
  return monitor;
}

/// The crossings are counted by an exact test that shares nothing with the contact.
template <int Dim>
Monitor contact_monitor(const Shell<Dim>& shell) {
  Monitor monitor{.name = "contact", .columns = {"crossings"}};
  const bool several = contact::has_gap(shell);
  if (several) {
    monitor.columns.emplace_back("min_gap");
  }
  monitor.sample = [several, &shell](std::vector<double>& row) {
    row.push_back(static_cast<double>(mesh::crossings<Dim>(solid::positions(shell), shell.mesh().cells()).size()));
    if (several) {
      row.push_back(contact::least_gap(shell));
    }
  };
  monitor.close = [several](driver::Run& run) {
    run.result("crossings", std::ranges::max(run.history().column("crossings")));
    if (several) {
      run.result("least_gap", std::ranges::min(run.history().column("min_gap")));
    }
  };
  return monitor;
}

template <int Dim>
void add_structure_outputs(const Entry& output, const Shell<Dim>& shell, Simulation& simulation) {
  simulation.monitors.push_back(displacement_monitor<Dim>(output, shell));
  if (shell.clearance() > 0) {
    simulation.monitors.push_back(contact_monitor<Dim>(shell));
  }
  if (output["energy"].flag()) {
    simulation.monitors.push_back(
        {.name = "solid_energy", .columns = {"solid_energy"}, .sample = [&shell](std::vector<double>& row) {
           row.push_back(post::total_energy(shell));
         }});
  }
}

}  // namespace coapt::cases::detail
