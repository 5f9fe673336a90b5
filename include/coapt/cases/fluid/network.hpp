// The lumped models of a case that are solved with its flow.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "coapt/cases/fluid/directions.hpp"
#include "coapt/cases/language/data.hpp"
#include "coapt/cases/simulation.hpp"
#include "coapt/fluid/conditions.hpp"
#include "coapt/fluid/lumped/circuit.hpp"
#include "coapt/heart/contraction.hpp"

namespace coapt::cases::detail {

/// In 2D a flow rate is per depth.
inline Dimension flow_rate(int dim) { return dimensions::length.to_the(dim) / dimensions::duration; }

/// Whether an outlet's resistance is left for the compliant wall to settle.
inline bool is_matched(const Entry& resistance) {
  const auto* setting = resistance.context().keys->given(resistance.key());
  return setting != nullptr && setting->text == "matched" && !resistance.text().empty();
}

/// A matched resistance is left at zero.
inline fluid::Windkessel read_outlet(const Entry& entry, bool compliant, int dim) {
  using dimensions::pressure;
  const Dimension resistance = pressure / flow_rate(dim);
  fluid::Windkessel law{.distal_pressure = entry["distal_pressure"].quantity(pressure)};
  if (!compliant) {
    law.proximal_resistance = is_matched(entry["value"]) ? 0 : entry["value"].quantity(resistance);
    return law;
  }
  const Entry proximal = entry["proximal_resistance"];
  law.proximal_resistance = is_matched(proximal) ? 0 : proximal.quantity(resistance);
  law.compliance = entry["compliance"].quantity(dimensions::duration / resistance);
  law.distal_resistance = entry["distal_resistance"].quantity(resistance);
  entry["compliance"].note_if_steady();
  entry["initial_pressure"].note_if_steady();
  law.initial_pressure = entry["initial_pressure"].quantity(pressure, law.distal_pressure);
  return law;
}

inline fluid::FlowRate<std::function<double(double)>> read_flow_rate(const Entry& entry, int dim) {
  const auto profile = static_cast<fluid::Profile>(entry["profile"].place());
  if (profile == fluid::Profile::womersley) {
    entry["profile"].note_if_steady();
  }
  const auto rate = read_function_of_time(entry["value"], flow_rate(dim));
  return {[rate, sign = inward_sign(entry)](double time) { return sign * rate(time); }, profile};
}

inline std::optional<fluid::Backflow> read_backflow(const Entry& boundary) {
  return boundary["backflow"].given() ? std::optional(fluid::Backflow{boundary["backflow"].quantity(dimensions::none)})
                                      : std::nullopt;
}

/// Of an entry with the key `elastance` or `contraction`; empty if it has neither.
inline std::function<double(double)> read_elastance(const Entry& entry, int dim) {
  const Dimension elastance = dimensions::pressure / dimensions::length.to_the(dim);
  if (entry["elastance"].given()) {
    return read_function_of_time(entry["elastance"], elastance);
  }
  if (const Entry beat = entry["contraction"]; beat.present()) {
    return heart::Contraction{static_cast<heart::Chamber>(beat["chamber"].place()), beat["least"].quantity(elastance),
                              beat["greatest"].quantity(elastance), beat["period"].quantity(dimensions::duration)};
  }
  return {};
}

/// With the boundaries that open into it. It has no nodes if the case has none.
inline fluid::Network read_network(const Entry& entry, const Entry& boundaries, int dim) {
  using dimensions::duration, dimensions::pressure;
  const Dimension volume = dimensions::length.to_the(dim);
  fluid::Network network;
  for (const Entry& node : entry.given() ? entry["nodes"].members() : std::vector<Entry>{}) {
    network.nodes.push_back(
        {.name = node.name(),
         .compliance = node["compliance"].quantity(volume / pressure),
         .elastance = read_elastance(node, dim),
         .pressure = node["pressure"].given() ? read_function_of_time(node["pressure"], pressure) : nullptr,
         .rest_volume = node["rest_volume"].quantity(volume),
         .initial_pressure = node["initial_pressure"].quantity(pressure)});
  }
  for (const Entry& branch : entry["branches"].members()) {
    network.branches.push_back({branch.name(), branch["from"].text(), branch["to"].text(),
                                branch["resistance"].quantity(pressure / flow_rate(dim)),
                                branch["inertance"].quantity(pressure * duration / flow_rate(dim)),
                                branch["diode"].flag(), branch["initial_flow"].quantity(flow_rate(dim))});
  }
  for (const Entry& boundary : boundaries.members()) {
    if (boundary["type"].text() == "network") {
      const std::string name = boundary["node"].text();
      network.nodes[boundary["node"].blame([&] { return network.node(name); })].tags.push_back(boundary.name());
    }
  }
  if (entry.given() && network.tags().empty()) {
    entry.refuse(R"(no boundary opens into it; give one the "type": "network", and a "node")");
  }
  return network;
}

/// Of a resistance or a Windkessel. It refers to the model.
template <class Model>
  requires requires(const Model& model) { model.outlet_pressure(""); }
Monitor outlet_monitor(const Model& model, const std::string& tag) {
  const auto sample = [tag, &model](std::vector<double>& row) { row.push_back(model.outlet_pressure(tag)); };
  return {.name = tag, .columns = {"lumped_pressure_" + tag}, .sample = sample};
}

/// It refers to the model, which has a `circuit()`.
template <class Model>
  requires requires(const Model& model) { model.circuit(); }
Monitor network_monitor(const Model& model) {
  Monitor monitor{.name = "network", .columns = {"network_volume"}};
  const fluid::Network& network = model.circuit().network();
  std::ranges::for_each(network.nodes,
                        [&](const auto& node) { monitor.columns.push_back("network_pressure_" + node.name); });
  std::ranges::for_each(network.branches,
                        [&](const auto& one) { monitor.columns.push_back("network_flow_" + one.name); });
  monitor.sample = [&model](std::vector<double>& row) {
    const fluid::Circuit& circuit = model.circuit();
    row.push_back(circuit.volume());
    std::ranges::for_each(circuit.network().nodes,
                          [&](const auto& node) { row.push_back(circuit.pressure(node.name)); });
    std::ranges::for_each(circuit.network().branches, [&](const auto& one) { row.push_back(circuit.flow(one.name)); });
  };
  return monitor;
}

}  // namespace coapt::cases::detail
