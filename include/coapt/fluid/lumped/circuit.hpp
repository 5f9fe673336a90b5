// A network as it runs: its state, and its equations in a step.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "coapt/fluid/lumped/network.hpp"
#include "coapt/fluid/lumped/port.hpp"
#include "coapt/time/history.hpp"

namespace coapt::fluid {

/// Each node has its pressure for an unknown, and each branch its flow. The volumes are what the formula in time is
/// applied to, so their sum changes by just what the ports and the reservoirs pass.
class Circuit {
 public:
  explicit Circuit(Network network, double time = 0);

  [[nodiscard]] const Network& network() const { return network_; }

  /// At the end of the last step. A junction has no pressure before the first.
  [[nodiscard]] double pressure(const std::string& node) const { return pressures_[network_.node(node)]; }
  [[nodiscard]] double volume(const std::string& node) const { return volumes_.last()[network_.node(node)]; }
  [[nodiscard]] double flow(const std::string& branch) const { return flows_.last()[network_.branch(branch)]; }
  /// Of all its nodes.
  [[nodiscard]] double volume() const { return volumes_.last().sum(); }
  [[nodiscard]] double time() const { return clock_.now(); }

  /// Takes one step of a network that has no tags. If that throws, it is as it was.
  template <stepping::TimeIntegrator Integrator>
  void advance(const Integrator& integrator) {
    take(clock_.next(integrator));
  }

  // What a flow does with it. x is the solution with the extra unknowns.

  void contribute(const stepping::Step& step, const detail::Ports& ports, linalg::Bordering& sum);

  /// Switches the diodes that x contradicts, and says whether there were any. One that is contradicted both ways stays
  /// shut.
  bool review(const Vector& x);

  /// A rule that balances within a step goes on to its end, `lead` times as far.
  void accept(const Vector& x, double lead = 1);
  void revert();
  void archive(Archive& archive);

 private:
  enum class Gate : std::uint8_t { shut, open, just_opened, shut_again };

  void take(const stepping::Step& step);
  [[nodiscard]] int node_count() const { return static_cast<int>(network_.nodes.size()); }
  [[nodiscard]] static double compliance(const Node& node, double time);
  [[nodiscard]] static bool passes(Gate gate) { return gate == Gate::open || gate == Gate::just_opened; }

  Network network_;
  stepping::Clock clock_;
  stepping::History<Vector> volumes_{Vector()};
  stepping::History<Vector> flows_{Vector()};
  Vector pressures_;
  std::vector<Gate> gates_;  // of each branch
  // Of the step that is being solved.
  std::vector<Gate> trial_;
  stepping::Step step_;
  int first_ = 0;  // unknown
};

}  // namespace coapt::fluid

#ifndef COAPT_COMPILED
#include "coapt/fluid/lumped/circuit.ipp"
#endif
