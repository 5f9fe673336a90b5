// The bodies of what closed_loop.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/heart/closed_loop.hpp"

namespace coapt::heart {

COAPT_FUNC ClosedLoop::ClosedLoop(const Circulation& circulation) {
  const Circulation& c = circulation;
  c.check();
  require(c.aortic_resistance > 0 && c.proximal_resistance > 0,
          "a closed loop needs an aortic and a proximal resistance that are positive");
  const auto atrium = [&](double least) {
    return Contraction{Chamber::atrium, least, least * (1 + 2 * c.atrial_kick / c.atrial_pressure), c.period};
  };
  const double p = c.atrial_pressure;
  lumped_.nodes = {{.name = "left_atrium", .elastance = atrium(200), .initial_pressure = p},
                   {.name = "left_ventricle",
                    .elastance = Contraction{Chamber::ventricle, c.least_elastance, c.greatest_elastance, c.period},
                    .rest_volume = c.rest_volume,
                    .initial_pressure = p},
                   {.name = "aorta"},
                   {.name = "arteries", .compliance = c.compliance, .initial_pressure = 10 * p},
                   {.name = "veins", .compliance = 0.045, .initial_pressure = p},
                   {.name = "right_atrium", .elastance = atrium(130), .initial_pressure = p / 2},
                   {.name = "right_ventricle",
                    .elastance = Contraction{Chamber::ventricle, 65, 730, c.period},
                    .initial_pressure = p / 2},
                   {.name = "pulmonary_arteries", .compliance = 3e-3, .initial_pressure = 2 * p},
                   {.name = "pulmonary_veins", .compliance = 0.012, .initial_pressure = p}};
  lumped_.branches = {{"mitral", "left_atrium", "left_ventricle", c.mitral_resistance, 0, true},
                      {"aortic", "left_ventricle", "aorta", c.aortic_resistance, 0, true},
                      {"proximal", "aorta", "arteries", c.proximal_resistance},
                      {"systemic", "arteries", "veins", c.distal_resistance},
                      {"caval", "veins", "right_atrium", 40},
                      {"tricuspid", "right_atrium", "right_ventricle", 8, 0, true},
                      {"pulmonary_valve", "right_ventricle", "pulmonary_arteries", 20, 0, true},
                      {"pulmonary", "pulmonary_arteries", "pulmonary_veins", 110},
                      {"pulmonary_return", "pulmonary_veins", "left_atrium", 15}};
  settle(c.period, c.atrial_pressure);
}

COAPT_FUNC fluid::Network ClosedLoop::around(const std::string& inlet, const std::string& outlet) const {
  fluid::Network rest = lumped_;
  rest.nodes[rest.node("left_atrium")].tags = {inlet};
  rest.nodes[rest.node("aorta")].tags = {outlet};
  rest.nodes.erase(rest.nodes.begin() + rest.node("left_ventricle"));
  std::erase_if(rest.branches, [](const fluid::Branch& one) { return one.name == "mitral" || one.name == "aortic"; });
  return rest;
}

COAPT_FUNC fluid::Elastance ClosedLoop::ventricle() const {
  const fluid::Node& node = lumped_.nodes[lumped_.node("left_ventricle")];
  return {node.elastance, node.rest_volume, node.rest_volume + node.initial_pressure / node.elastance(0)};
}

/// Every pressure is proportional to the blood that stretches the loop, so the settled beat is scaled to its volume.
COAPT_FUNC void ClosedLoop::settle(double period, double atrial_pressure) {
  constexpr int steps = 200;
  constexpr int most_beats = 300;
  fluid::Circuit circuit(lumped_);
  for (int beat = 0; beat < most_beats; ++beat) {
    for (int step = 0; step < steps; ++step) {
      circuit.advance(stepping::Bdf2(period / steps));
    }
    double change = 0;
    for (fluid::Node& node : lumped_.nodes) {
      if (node.stores()) {
        const double scaled = circuit.pressure(node.name) * atrial_pressure / circuit.pressure("left_atrium");
        change = std::max(change, std::abs(scaled / std::exchange(node.initial_pressure, scaled) - 1));
      }
    }
    if (change < 1e-4) {
      return;
    }
  }
  throw InputError(fmt::format("the closed loop has not settled after {} beats", most_beats));
}

}  // namespace coapt::heart
