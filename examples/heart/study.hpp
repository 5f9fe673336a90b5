// The parameters of left_heart and mitral_valve. Units are CGS.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "coapt/driver.hpp"
#include "coapt/fluid.hpp"
#include "coapt/heart.hpp"
#include "coapt/solid.hpp"

namespace cardiac {

using coapt::driver::non_negative, coapt::driver::Parameters, coapt::driver::positive;

inline coapt::heart::LeftHeart read_heart(Parameters& keys, bool elastic) {
  const std::vector<std::string> valves{"native", "trileaflet", "monoleaflet"};
  const std::string valve = keys.choice("valve", elastic ? valves[2] : valves[0], valves);
  coapt::require(!elastic || valve == valves[2], "'model' = fsi has leaflets only for 'valve' = monoleaflet, not {}",
                 valve);
  coapt::heart::LeftHeart heart{
      .valve = static_cast<coapt::heart::Mitral>(std::ranges::find(valves, valve) - valves.begin())};
  for (const auto& [key, value] : {std::pair{"ventricle_volume", &heart.ventricle_volume},
                                   {"atrium_volume", &heart.atrium_volume},
                                   {"root_volume", &heart.root_volume},
                                   {"long_axis", &heart.long_axis},
                                   {"annulus_area", &heart.annulus_area},
                                   {"aortic_area", &heart.aortic_area}}) {
    *value = keys.number(std::string("heart.") + key, *value, positive);
  }
  heart.mitral_orifice *= heart.annulus_area / coapt::heart::LeftHeart{}.annulus_area;
  if (!elastic) {
    heart.mitral_orifice = keys.number("heart.mitral_orifice", heart.mitral_orifice, positive);
  }
  return heart;
}

inline double read_size(Parameters& keys, const coapt::heart::LeftHeart& heart) {
  constexpr std::array sizes{0.4, 0.256, 0.17, 0.11};  // in the centimetres of the anatomy
  const double usual = sizes.at(keys.integer("level", 1, {.low = 1, .high = 4}) - 1) * heart.scale();
  return keys.number("mesh.size", std::round(1000 * usual) / 1000, positive);
}

/// `drive` is a factor on the pressure that fills the heart, and with it on all its flows and pressures.
inline coapt::heart::Circulation read_circulation(Parameters& keys) {
  coapt::heart::Circulation circulation;
  for (const auto& [key, value] : {std::pair{"period", &circulation.period},
                                   {"greatest_elastance", &circulation.greatest_elastance},
                                   {"least_elastance", &circulation.least_elastance},
                                   {"atrial_pressure", &circulation.atrial_pressure},
                                   {"mitral_resistance", &circulation.mitral_resistance},
                                   {"compliance", &circulation.compliance},
                                   {"distal_resistance", &circulation.distal_resistance}}) {
    *value = keys.number(std::string("circulation.") + key, *value, positive);
  }
  for (const auto& [key, value] : {std::pair{"atrial_kick", &circulation.atrial_kick},
                                   {"aortic_resistance", &circulation.aortic_resistance},
                                   {"proximal_resistance", &circulation.proximal_resistance}}) {
    *value = keys.number(std::string("circulation.") + key, *value, non_negative);
  }
  const double drive = keys.number("drive", 1, positive);
  circulation.atrial_pressure *= drive;
  circulation.atrial_kick *= drive;
  return circulation;
}

inline double peak_of(const coapt::stepping::Waveform& curve, double period) {
  double peak = -HUGE_VAL;
  for (int k = 0; k < 1000; ++k) {
    peak = std::max(peak, curve(k * period / 1000));
  }
  return peak;
}

/// The mitral valve comes first, unless it is elastic. A leak lies in the middle of the annulus, as seen along z.
inline coapt::fluid::ResistiveValves<3> read_valves(Parameters& keys, const coapt::heart::LeftHeart& heart,
                                                    const std::string& model) {
  // Uncorrected, a sealed ventricle turns the least change of its volume into a pressure that grows with this.
  const double resistance = keys.number("resistance", model == "ris" ? 1e5 : 1e7, positive);
  const double refractory = keys.number("refractory", 0.02, non_negative);
  coapt::fluid::ResistiveValves<3> result{
      .valves = {{.name = "aortic", .closed = {"aortic_closed"}, .resistance = resistance, .refractory = refractory}}};
  if (model == "fsi") {
    keys.inapplicable("regurgitation.radius", "an elastic valve leaks only as its leaflet lets it");
    return result;
  }
  coapt::fluid::ResistiveValve<3> mitral{.name = "mitral",
                                         .closed = {"mitral_closed"},
                                         .open = {"mitral_open"},
                                         .resistance = resistance,
                                         .refractory = refractory,
                                         .starts_open = true};
  if (heart.valve != coapt::heart::Mitral::native) {
    mitral.closed.emplace_back("stent");
    mitral.open.emplace_back("stent");
  }
  if (const double radius = keys.number("regurgitation.radius", 0, non_negative); radius > 0) {
    mitral.leak = {.centre = coapt::Vec<3>::Zero(), .radius = radius};
  }
  result.valves.insert(result.valves.begin(), mitral);
  return result;
}

struct Prosthesis {
  coapt::solid::Tissue tissue;
  coapt::solid::Section section;
  double gap = 0;  ///< of the contact
};

/// The leaflet has the thickness and, under small strains, the modulus of the Thesis. It stiffens as pericardium does,
/// or systole would turn it inside out.
inline Prosthesis read_prosthesis(Parameters& keys) {
  const double shear = keys.number("solid.young", 5e6, positive) / 3;
  const coapt::solid::LeeSacks material{.c0 = shear, .c1 = shear / 5, .c2 = keys.number("solid.c2", 600, non_negative)};
  const coapt::solid::Section section{.thickness = keys.number("solid.thickness", 0.0496, positive),
                                      .density = keys.number("solid.density", 1, positive)};
  return {{material}, section, keys.number("contact.gap", section.thickness, positive)};
}

}  // namespace cardiac
