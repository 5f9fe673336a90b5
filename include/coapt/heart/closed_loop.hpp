// The whole circulation as a network, with a left heart that is either lumped too or a flow.
#pragma once

#include <string>

#include "coapt/fluid/lumped/elastance_wall.hpp"
#include "coapt/heart/circulation.hpp"

namespace coapt::heart {

/// The left ventricle, its valves and the arteries are those of a Circulation, and the rest is an adult's at rest, in
/// CGS units. The atria contract as that circulation's kick says. It starts in the beat that it settles into, with as
/// much blood as gives the left atrium that circulation's pressure then.
class ClosedLoop {
 public:
  explicit ClosedLoop(const Circulation& circulation);

  /// The nodes are left_atrium, left_ventricle, aorta, arteries, veins, right_atrium, right_ventricle,
  /// pulmonary_arteries and pulmonary_veins.
  [[nodiscard]] const fluid::Network& lumped() const { return lumped_; }

  /// Without the left ventricle and its valves, for a flow that takes their place between two tags.
  [[nodiscard]] fluid::Network around(const std::string& inlet, const std::string& outlet) const;

  /// For the wall of that flow.
  [[nodiscard]] fluid::Elastance ventricle() const;

 private:
  void settle(double period, double atrial_pressure);

  fluid::Network lumped_;
};

}  // namespace coapt::heart

#ifndef COAPT_COMPILED
#include "coapt/heart/closed_loop.ipp"
#endif
