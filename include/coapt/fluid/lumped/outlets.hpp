// The lumped models behind the openings of a flow, which are solved for together with it.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "coapt/fluid/conditions.hpp"
#include "coapt/fluid/lumped/circuit.hpp"

namespace coapt::fluid::detail {

/// Windkessels, each of which has its pressure for an unknown, and one network. Any space of velocities can have them.
class Outlets {
 public:
  [[nodiscard]] bool empty() const { return outlets_.empty() && !circuit_; }

  void add(const std::string& tag, const Windkessel& law);
  void add(Circuit circuit);

  /// Makes way for another condition on a tag.
  void remove(const std::string& tag);

  void contribute(const stepping::Step& step, const Ports& ports, linalg::Bordering& sum);

  // These are as a Circuit's.
  bool review(const Vector& x) { return circuit_ && circuit_->review(x); }
  void accept(const Vector& x, double lead = 1);
  void revert();
  void archive(Archive& archive);

  /// A Windkessel's pressure for each unit of further outflow in the step that is being solved; zero for any other tag.
  [[nodiscard]] double resistance(const std::string& tag) const;

  /// Behind a tag, in the last step.
  [[nodiscard]] double pressure(const std::string& tag) const;

  [[nodiscard]] const Circuit& circuit() const;

 private:
  struct Outlet {
    Windkessel law;
    stepping::History<double> stored;  // the pressure in the compliance, which ends a step at base + gain outflow
    double base = 0;
    double gain = 0;
    double pressure = 0;
    Port port{};
  };

  /// Null unless the tag opens into the network.
  [[nodiscard]] const Node* node_behind(const std::string& tag) const;

  std::map<std::string, Outlet> outlets_;
  std::optional<Circuit> circuit_;
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/lumped/outlets.ipp"
#endif
