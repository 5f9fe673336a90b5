// The resistive valves of a case and the cavity between them, with their columns.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/fluid/flow.hpp"
#include "coapt/cases/outline.hpp"
#include "coapt/formats/data/points.hpp"

namespace coapt::cases::detail {

/// One [from, to], or a list of them.
inline std::vector<std::array<double, 2>> read_spans(const Entry& entry, double period, double step) {
  entry.need();
  const bool single = entry.is_list() && entry["0"].given() && !entry["0"].is_list();
  std::vector<std::array<double, 2>> spans;
  for (const Entry& span : single ? std::vector{entry} : entry.items()) {
    const std::vector<Entry> ends = span.items();
    if (ends.size() != 2) {
      span.refuse("must be a span of time, [from, to]");
    }
    const auto [from, to] =
        spans.emplace_back(std::array{ends[0].quantity(dimensions::duration), ends[1].quantity(dimensions::duration)});
    if (to <= from) {
      span.refuse(fmt::format("must end after it starts, but goes from {:g} to {:g}", from, to));
    }
    if (to - from > period * (1 + 1e-9)) {
      span.refuse(fmt::format("is longer than the period of {:g}", period));
    }
    if (to - from < step * (1 - 1e-6) && !span.context().steady) {
      span.refuse(fmt::format("is shorter than the step of {:g}, which may miss it; shorten time.step", step));
    }
  }
  return spans;
}

/// A step has the state of its end, so a span holds its own end and not its start.
inline std::function<bool(double)> read_valve_schedule(const Entry& entry, double step) {
  const bool repeats = entry.is_group() && entry["period"].given();
  const double period = repeats ? entry["period"].quantity(dimensions::duration) : HUGE_VAL;
  return [spans = read_spans(entry.is_group() ? entry["open"] : entry, period, step), repeats, period,
          slack = 1e-6 * step](double time) {
    return std::ranges::any_of(spans, [&](const auto& span) {
      double since = time - slack - span[0];
      since -= repeats ? period * std::floor(since / period) : 0;
      return since >= 0 && since < span[1] - span[0];
    });
  };
}

template <CellType Cell, int Dim = Cell::dim>
fluid::ResistiveValve<Dim> read_valve(const Entry& entry, const Mesh<Cell>& mesh, double step) {
  fluid::ResistiveValve<Dim> valve{
      .name = entry.name(),
      .closed = entry["closed"].given() ? read_tags(entry["closed"], mesh) : std::vector{entry.name()},
      .open = read_tags(entry["open"], mesh),
      .resistance = entry["resistance"].quantity(dimensions::pressure / dimensions::speed)};
  if (entry["schedule"].given()) {
    valve.schedule = read_valve_schedule(entry["schedule"], step);
  } else if (entry.context().steady) {
    entry.refuse(R"(a steady flow cannot switch a valve; give it a "schedule", or step in time)");
  } else {
    valve.refractory = entry["refractory"].quantity(dimensions::duration);
    valve.starts_open = entry["starts_open"].flag();
  }
  if (const Entry leak = entry["leak"]; leak.present()) {
    valve.leak = {read_vector<Dim>(leak["centre"], dimensions::length), leak["radius"].quantity(dimensions::length)};
  }
  return valve;
}

/// Returns the target pressure, which without a correction is only a column to compare with.
template <int Dim>
std::function<double(double)> read_cavity(const Entry& entry, bool moves, fluid::ResistiveValves<Dim>& options) {
  if (!entry.present()) {
    return nullptr;
  }
  options.correction =
      static_cast<fluid::Correction>(entry["correction"].place(entry["pressure"].given() ? "full" : "none"));
  const bool corrected = options.correction != fluid::Correction::none;
  if (moves) {
    options.volume_tolerance = entry["volume_tolerance"].quantity(dimensions::none, options.volume_tolerance);
  } else {
    entry["volume_tolerance"].forbid("no wall moves");
  }
  if (!corrected && !entry["pressure"].given()) {
    return nullptr;
  }
  auto target = read_function_of_time(entry["pressure"], dimensions::pressure);
  options.target = corrected ? target : nullptr;
  return target;
}

/// The keys have no order, but the cavity is the chamber behind the first valve: one that no other lies before.
template <CellType Cell, int Dim = Cell::dim>
void put_upstream_first(fluid::ResistiveValves<Dim>& options, const Mesh<Cell>& mesh, const Roles& roles) {
  std::set<mesh::Facet> walls;
  for (const auto* tags : {&roles.walls, &roles.planes}) {
    std::ranges::for_each(*tags,
                          [&](const auto& tag) { walls.insert(mesh.facets(tag).begin(), mesh.facets(tag).end()); });
  }
  const fluid::detail::Chambers chambers(mesh, options, [&](mesh::Facet facet) { return walls.contains(facet); });
  const auto& layouts = chambers.valves();
  const auto first = std::ranges::find_if(layouts, [&](const auto& one) {
    return std::ranges::none_of(layouts, [&](const auto& other) { return other.chambers[1] == one.chambers[0]; });
  });
  if (first != layouts.end()) {
    std::swap(options.valves.front(), options.valves[first - layouts.begin()]);
  }
}

template <int Dim>
std::string describe_valve(const fluid::ResistiveValve<Dim>& valve) {
  std::string text = fmt::format("  valve {}: a resistance of {:g} on {} while shut", valve.name, valve.resistance,
                                 fmt::join(valve.closed, ", "));
  text += valve.open.empty() ? "" : fmt::format(" and on {} while open", fmt::join(valve.open, ", "));
  text += valve.leak ? fmt::format(", with a leak of radius {:g}", valve.leak->radius) : "";
  return text + (valve.schedule
                     ? "; it keeps to a schedule"
                     : fmt::format("; it starts {}, and the flow switches it", valve.starts_open ? "open" : "shut"));
}

template <CellType Cell>
Monitor valves_monitor(const Flow<Cell>& flow, const std::function<double(double)>& target) {
  Monitor monitor{.name = "valves"};
  std::vector<std::string> names;
  for (const auto& valve : flow.valves().options().valves) {
    names.push_back(valve.name);
    monitor.columns.insert(monitor.columns.end(),
                           {"flow_" + valve.name, "pressure_drop_" + valve.name, "open_" + valve.name});
  }
  monitor.columns.insert(monitor.columns.end(), {"volume", "cavity_pressure"});
  monitor.columns.insert(monitor.columns.end(), target ? 1 : 0, "target_pressure");
  monitor.sample = [&flow, names, target](std::vector<double>& row) {
    for (const auto& name : names) {
      const fluid::ValveState& state = flow.valves()[name];
      row.insert(row.end(), {state.flow, state.pressure_drop, state.open ? 1.0 : 0.0});
    }
    row.insert(row.end(), {flow.valves().cavity().volume, flow.valves().cavity().pressure});
    if (target) {
      row.push_back(target(flow.time()));
    }
  };
  monitor.close = [&flow, names](driver::Run& run) {
    for (const auto& name : names) {
      run.result("openings_" + name, flow.valves()[name].openings);
      run.result("closings_" + name, flow.valves()[name].closings);
    }
  };
  return monitor;
}

template <CellType Cell, int Dim = Cell::dim>
void add_valves(const Outline& outline, Flow<Cell>& flow, const Roles& roles, Simulation& simulation) {
  const Entry entry = outline.root["fluid"];
  const Mesh<Cell>& mesh = flow.reference_mesh();
  fluid::ResistiveValves<Dim> options;
  for (const Entry& valve : entry["valves"].members()) {
    options.valves.push_back(read_valve(valve, mesh, outline.schedule.step));
  }
  if (entry["inlet"].given()) {
    options.inlet = entry["inlet"].text();
    entry["inlet"].blame([&] { return mesh.facets(options.inlet); });
  }
  const auto target = read_cavity(entry["cavity"], entry["motion"].given() || !outline.solids.empty(), options);
  entry["valves"].blame([&] {
    options.check();
    put_upstream_first(options, mesh, roles);
    flow.set(options);
  });
  std::ranges::transform(options.valves, std::back_inserter(simulation.description), describe_valve<Dim>);
  simulation.description.push_back(fmt::format("  cavity: behind the valve {}; its pressure is {}",
                                               options.valves[0].name,
                                               options.target ? "corrected while it is sealed" : "not corrected"));
  simulation.monitors.push_back(valves_monitor(flow, target));
}

}  // namespace coapt::cases::detail
