// What a case measures of its solids.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/simulation.hpp"
#include "coapt/cases/solid/solids.hpp"
#include "coapt/contact/coaptation.hpp"
#include "coapt/contact/gap.hpp"
#include "coapt/post/measures.hpp"

namespace coapt::cases::detail {

/// A probe is on the solid that has the nearest node.
template <int Dim>
Monitor displacement_monitor(const Entry& output, const Solids<Dim>& solids) {
  Monitor monitor{.name = "displacements"};
  std::ranges::for_each(solids, [&](const auto& one) { monitor.columns.push_back("max_displacement" + one.suffix()); });
  std::vector<std::pair<solid::StructureView<Dim>, int>> nodes;
  for (const Entry& probe : output["solid_probes"].members()) {
    const Vec<Dim> x = read_vector<Dim>(probe, dimensions::length);
    const auto distance = [&](const Solid<Dim>& one) {
      return (one.structure.positions().colwise() - x).colwise().norm().minCoeff();
    };
    const Solid<Dim>& nearest = *std::ranges::min_element(solids, {}, distance);
    nodes.emplace_back(nearest.structure, read_node(probe, nearest.mesh()));
    add_components(monitor.columns, "displacement", Dim, probe.name());
  }
  monitor.sample = [nodes, solids](std::vector<double>& row) {
    const auto moved = [](const solid::StructureView<Dim>& one) {
      return one.translations(one.motion().displacement().last());
    };
    std::ranges::for_each(solids,
                          [&](const auto& one) { row.push_back(moved(one.structure).colwise().norm().maxCoeff()); });
    for (const auto& [structure, node] : nodes) {
      std::ranges::copy(Vec<Dim>(moved(structure).col(node)), std::back_inserter(row));
    }
  };
  return monitor;
}

/// Its angle on its hinge, or else the motion of its centre.
template <int Dim>
Monitor body_monitor(const Solid<Dim>& one) {
  Monitor monitor{.name = "body" + one.suffix()};
  const bool hinged = one.entry["rigid.hinge"].given();
  if (hinged) {
    monitor.columns = {"angle" + one.suffix()};
  } else {
    add_components(monitor.columns, "displacement", Dim, "centre" + one.suffix());
    add_components(monitor.columns, "velocity", Dim, "centre" + one.suffix());
  }
  monitor.sample = [hinged, body = one.body, start = one.body->centre()](std::vector<double>& row) {
    if (hinged) {
      row.push_back(body->angle());
    } else {
      std::ranges::copy(Vec<Dim>(body->centre() - start), std::back_inserter(row));
      std::ranges::copy(body->velocity(), std::back_inserter(row));
    }
  };
  return monitor;
}

template <int Dim>
Monitor coaptation_monitor(const solid::StructureView<Dim>& whole) {
  const auto sample = [whole](std::vector<double>& row) {
    row.insert(row.end(), {contact::coaptation_area(whole), contact::pressure(whole).maxCoeff()});
  };
  return {.name = "coaptation", .columns = {"coaptation_area", "max_contact_pressure"}, .sample = sample};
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
    if (one.body != nullptr) {
      simulation.monitors.push_back(body_monitor(one));
    } else if (one.shell->clearance() > 0) {
      simulation.monitors.push_back(contact_monitor<Dim>(*one.shell, one.suffix()));
    }
  }
  if (root["output.coaptation"].flag()) {
    simulation.monitors.push_back(coaptation_monitor(whole));
  }
  if (root["output.energy"].flag()) {
    const auto sample = [solids](std::vector<double>& row) {
      row.push_back(0);
      std::ranges::for_each(solids, [&](const auto& one) {
        row.back() += one.shell != nullptr ? post::total_energy(*one.shell) : post::total_energy(*one.body);
      });
    };
    simulation.monitors.push_back({.name = "solid_energy", .columns = {"solid_energy"}, .sample = sample});
  }
}

}  // namespace coapt::cases::detail
