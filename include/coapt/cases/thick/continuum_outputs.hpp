// What a case measures of its continuum.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/language/data.hpp"
#include "coapt/cases/simulation.hpp"
#include "coapt/continuum/measures/measures.hpp"

namespace coapt::cases::detail {

template <int Dim>
Monitor balance_monitor(const continuum::Model<Dim>& model, const std::vector<std::string>& ports) {
  Monitor monitor{
      .name = "balance",
      .columns = {"kinetic_energy", "stored_energy", "work", "dissipation", "max_displacement", "least_volume"}};
  const bool touches = !model.problem().contacts.empty();
  monitor.columns.insert(monitor.columns.end(), touches ? 1 : 0, "min_gap");
  std::ranges::for_each(ports, [&](const std::string& port) { monitor.columns.push_back("outflow_" + port); });
  monitor.sample = [&model, touches, ports](std::vector<double>& row) {
    const continuum::Totals<Dim> now = continuum::totals(model);
    row.insert(row.end(), {now.kinetic, now.stored, model.ledger().work, model.ledger().dissipation,
                           model.displacement().colwise().norm().maxCoeff(), continuum::least_volume(model)});
    if (touches) {
      row.push_back(continuum::least_gap(model));
    }
    std::ranges::for_each(ports, [&](const std::string& port) { row.push_back(continuum::outflow(model, port)); });
  };
  return monitor;
}

/// The solid may pass over a probe of the fluid, which then reads zero.
template <int Dim>
Monitor point_monitor(const Entry& output, const continuum::Model<Dim>& model) {
  Monitor monitor{.name = "probes"};
  std::vector<Vec<Dim>> particles;
  std::vector<Vec<Dim>> places;
  for (const Entry& probe : output["solid_probes"].members()) {
    particles.push_back(read_vector<Dim>(probe, dimensions::length));
    probe.blame([&] { return continuum::solid_at(model, particles.back()); });
    add_components(monitor.columns, "displacement", Dim, probe.name());
  }
  for (const Entry& probe : output["probes"].members()) {
    places.push_back(read_vector<Dim>(probe, dimensions::length));
    probe.blame([&] { return continuum::fluid_at(model, places.back()); });
    add_components(monitor.columns, "velocity", Dim, probe.name());
    monitor.columns.insert(monitor.columns.end(), {"pressure_" + probe.name(), "inside_" + probe.name()});
  }
  monitor.sample = [&model, particles, places](std::vector<double>& row) {
    for (const Vec<Dim>& x : particles) {
      std::ranges::copy(continuum::solid_at(model, x).displacement, std::back_inserter(row));
    }
    for (const Vec<Dim>& x : places) {
      const auto spot = continuum::detail::find_in_fluid(model, x);
      const auto reading = spot ? continuum::detail::read(model, *spot) : continuum::Reading<Dim>{};
      std::ranges::copy(reading.velocity, std::back_inserter(row));
      row.insert(row.end(), {reading.pressure, spot ? 1.0 : 0.0});
    }
  };
  return monitor;
}

template <int Dim>
Monitor force_monitor(const Entry& entry, const continuum::Model<Dim>& model) {
  Monitor monitor{.name = "forces"};
  std::vector<std::string> tags;
  for (const Entry& item : entry.items()) {
    tags.push_back(item.text());
    item.blame([&] { return model.problem().facets(tags.back(), true); });
    add_components(monitor.columns, "force", Dim, tags.back());
  }
  monitor.sample = [&model, tags](std::vector<double>& row) {
    for (const std::string& tag : tags) {
      std::ranges::copy(continuum::force(model, {tag}), std::back_inserter(row));
    }
  };
  return monitor;
}

}  // namespace coapt::cases::detail
