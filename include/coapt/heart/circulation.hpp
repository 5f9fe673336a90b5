// A lumped circulation, which gives a ventricle volumes and pressures that agree with each other.
#pragma once

#include <array>
#include <vector>

#include "coapt/heart/contraction.hpp"
#include "coapt/time/waveform.hpp"

namespace coapt::heart {

/// A ventricle with the pressure E(t) (V - rest_volume), between an atrium of given pressure and a three-element
/// Windkessel. Its valves are diodes with a resistance. The defaults are an adult's at rest, in CGS units.
struct Circulation {
  double period = 0.85;
  double greatest_elastance = 3200;
  double least_elastance = 135;
  double rest_volume = 5;
  double atrial_pressure = 11400;
  double atrial_kick = 3000;  ///< what the atrium's contraction adds to that at its height
  double mitral_resistance = 11;
  double aortic_resistance = 7;
  double proximal_resistance = 80;
  double compliance = 8e-4;
  double distal_resistance = 1950;

  static constexpr double atrial_systole = heart::atrial_systole;

  void check() const;
};

/// The beat that a circulation settles into, as functions of time that repeat. It starts as the atrium contracts.
/// While both valves are shut, the volume is constant to the last bit.
class Beat {
 public:
  explicit Beat(const Circulation& circulation) : Beat(circulation, settled(circulation)) {}

  stepping::Waveform volume;
  stepping::Waveform ventricular_pressure;
  stepping::Waveform atrial_pressure;
  stepping::Waveform aortic_pressure;  ///< just behind the valve

 private:
  using Samples = std::array<std::vector<double>, 5>;  // the time, and then those four

  Beat(const Circulation& circulation, const Samples& samples);
  static Samples settled(const Circulation& c);
};

}  // namespace coapt::heart

#ifndef COAPT_COMPILED
#include "coapt/heart/circulation.ipp"
#endif
