// The bodies of what circulation.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/heart/circulation.hpp"

namespace coapt::heart {

COAPT_FUNC void Circulation::check() const {
  require_positive("the period of the heartbeat", period);
  require_positive("the ventricle's least elastance", least_elastance);
  require(std::isfinite(greatest_elastance) && greatest_elastance > least_elastance,
          "the ventricle's greatest elastance must exceed its least, {}, but is {}", least_elastance,
          greatest_elastance);
  require_non_negative("the ventricle's rest volume", rest_volume);
  require_positive("the atrial pressure", atrial_pressure);
  require_non_negative("the atrial kick", atrial_kick);
  require_positive("the mitral resistance", mitral_resistance);
  require_non_negative("the aortic resistance", aortic_resistance);
  require_non_negative("the proximal resistance", proximal_resistance);
  require_positive("the arteries' compliance", compliance);
  require_positive("the distal resistance", distal_resistance);
}

COAPT_FUNC Beat::Beat(const Circulation& /*circulation*/, const Samples& samples)
    : volume(stepping::Waveform::periodic(samples[0], samples[1])),
      ventricular_pressure(stepping::Waveform::periodic(samples[0], samples[2])),
      atrial_pressure(stepping::Waveform::periodic(samples[0], samples[3])),
      aortic_pressure(stepping::Waveform::periodic(samples[0], samples[4])) {}

/// By backward Euler, in which each diode's flow has a closed form.
COAPT_FUNC auto Beat::settled(const Circulation& c) -> Samples {
  constexpr int steps = 20000;
  constexpr int most_beats = 3000;
  c.check();
  std::vector<std::array<double, 2>> curves(steps + 1);  // the atrium's pressure and the ventricle's elastance
  for (int k = 0; auto& both : curves) {
    const double phase = 1.0 * k++ / steps;
    both = {c.atrial_pressure + c.atrial_kick * activation(Chamber::atrium, phase),
            std::lerp(c.least_elastance, c.greatest_elastance, activation(Chamber::ventricle, phase))};
  }
  const double tau = c.period / steps;
  const double kept = 1 / (1 + tau / (c.distal_resistance * c.compliance));
  double filling = c.atrial_pressure / c.least_elastance;  // the volume above that at rest
  double stored = c.atrial_pressure;                       // the pressure in the compliance
  Samples samples;
  samples.fill(std::vector<double>(steps + 1));
  for (int beat = 0; beat < most_beats; ++beat) {
    const std::array before{filling, stored};
    for (int k = 1; k <= steps; ++k) {
      const auto [atrium, elastance] = curves[k];
      filling += tau * std::max(0.0, atrium - elastance * filling) / (c.mitral_resistance + tau * elastance);
      const double outflow = std::max(0.0, elastance * filling - kept * stored) /
                             (c.aortic_resistance + c.proximal_resistance + tau * (elastance + kept / c.compliance));
      filling -= tau * outflow;
      stored = kept * (stored + tau * outflow / c.compliance);
      const std::array row{k * tau, c.rest_volume + filling, elastance * filling, atrium,
                           stored + c.proximal_resistance * outflow};
      for (std::size_t i = 0; i < row.size(); ++i) {
        samples[i][k] = row[i];
      }
    }
    if (std::abs(filling / before[0] - 1) + std::abs(stored / before[1] - 1) < 1e-10) {
      std::for_each(samples.begin() + 1, samples.end(), [](auto& curve) { curve.front() = curve.back(); });
      return samples;
    }
  }
  throw InputError(fmt::format("the circulation has not settled after {} beats; its arteries take {:.3g} to drain",
                               most_beats, c.distal_resistance * c.compliance));
}

}  // namespace coapt::heart
