// A lumped circulation: nodes that have a pressure, and branches that carry a flow between them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "coapt/core/config.hpp"

namespace coapt::fluid {

/// It has one of a compliance, an elastance and a pressure, or else it is a junction that holds no volume.
struct Node {
  std::string name;
  std::vector<std::string> tags{};            ///< of the flow, which open into it
  double compliance = 0;                      ///< its volume is rest_volume + compliance p
  std::function<double(double)> elastance{};  ///< of a chamber, at a time: p = elastance (volume - rest_volume)
  std::function<double(double)> pressure{};   ///< of a reservoir, at a time
  double rest_volume = 0;
  double initial_pressure = 0;

  [[nodiscard]] bool stores() const { return compliance > 0 || elastance; }
};

/// Its flow q obeys p(from) - p(to) = resistance q + inertance dq/dt.
struct Branch {
  std::string name;
  std::string from;
  std::string to;
  double resistance = 0;
  double inertance = 0;
  bool diode = false;  ///< whether a backward flow meets `shut` times the resistance
  double initial_flow = 0;

  /// It leaves a pressure to a junction between shut diodes, and lets back a millionth of the forward flow.
  static constexpr double shut = 1e6;
};

struct Network {
  std::vector<Node> nodes;
  std::vector<Branch> branches{};

  /// The place of a node. An unknown name is an error that lists the known ones.
  [[nodiscard]] int node(const std::string& name) const;
  [[nodiscard]] int branch(const std::string& name) const;

  /// Those of all its nodes.
  [[nodiscard]] std::vector<std::string> tags() const;

  void check() const;
};

}  // namespace coapt::fluid

#ifndef COAPT_COMPILED
#include "coapt/fluid/lumped/network.ipp"
#endif
