// What a case measures of its solids.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/simulation.hpp"
#include "coapt/cases/solid/solids.hpp"
#include "coapt/contact/gap.hpp"
#include "coapt/post/measures.hpp"

namespace coapt::cases::detail {

/// A probe is on the solid that has the nearest node.
template <int Dim>
Monitor displacement_monitor(const Entry& output, const Solids<Dim>& solids) {
  Monitor monitor{.name = "displacements"};
  std::ranges::for_each(solids, [&](const auto& one) { monitor.columns.push_back("max_displacement" + one.suffix()); });
  std::vector<std::pair<const Shell<Dim>*, int>> nodes;
  for (const Entry& probe : output["solid_probes"].members()) {
    const Vec<Dim> x = read_vector<Dim>(probe, dimensions::length);
    const auto distance = [&](const Solid<Dim>& one) {
      return (solid::positions(*one.shell).colwise() - x).colwise().norm().minCoeff();
    };
    const Shell<Dim>* shell = std::ranges::min_element(solids, {}, distance)->shell;
    nodes.emplace_back(shell, read_node(probe, shell->mesh()));
    add_components(monitor.columns, "displacement", Dim, probe.name());
  }
  monitor.sample = [nodes, solids](std::vector<double>& row) {
    std::ranges::for_each(
        solids, [&](const auto& one) { row.push_back(one.shell->displacement().colwise().norm().maxCoeff()); });
    for (const auto& [shell, node] : nodes) {
      std::ranges::copy(Vec<Dim>(shell->displacement().col(node)), std::back_inserter(row));
    }
  };
  return monitor;
}

/// The crossings are counted by an exact test that shares nothing with the contact.
template <int Dim>
Monitor contact_monitor(const solid::StructureView<Dim>& structure, const std::string& suffix) {
  Monitor monitor{.name = "contact" + suffix, .columns = {"crossings" + suffix}};
  const bool several = contact::detail::gap_between_sheets(structure).has_value();
  if (several) {
    monitor.columns.push_back("min_gap" + suffix);
  }
  monitor.sample = [several, structure, skin = contact::detail::skin_of(structure)](std::vector<double>& row) {
    row.push_back(static_cast<double>(skin.crossings(structure.positions()).size()));
    if (several) {
      row.push_back(contact::detail::gap_between_sheets(structure).value_or(0));
    }
  };
  monitor.close = [several, suffix](driver::Run& run) {
    run.result("crossings" + suffix, std::ranges::max(run.history().column("crossings" + suffix)));
    if (several) {
      run.result("least_gap" + suffix, std::ranges::min(run.history().column("min_gap" + suffix)));
    }
  };
  return monitor;
}

/// `whole` is all of them as one.
template <int Dim>
void add_structure_outputs(const Entry& root, const Solids<Dim>& solids, const solid::StructureView<Dim>& whole,
                           Simulation& simulation) {
  simulation.monitors.push_back(displacement_monitor<Dim>(root["output"], solids));
  if (root["contact"].enabled()) {
    simulation.monitors.push_back(contact_monitor<Dim>(whole, ""));
  }
  for (const Solid<Dim>& one : solids) {
    if (one.shell->clearance() > 0) {
      simulation.monitors.push_back(contact_monitor<Dim>(*one.shell, one.suffix()));
    }
  }
  if (root["output.energy"].flag()) {
    const auto sample = [solids](std::vector<double>& row) {
      row.push_back(0);
      std::ranges::for_each(solids, [&](const auto& one) { row.back() += post::total_energy(*one.shell); });
    };
    simulation.monitors.push_back({.name = "solid_energy", .columns = {"solid_energy"}, .sample = sample});
  }
}

}  // namespace coapt::cases::detail
