// The materials that a case chooses at run time.
#pragma once

#include <string>

#include "coapt/cases/language/entry.hpp"
#include "coapt/solid/materials/chords.hpp"
#include "coapt/solid/materials/lamina.hpp"

namespace coapt::cases::detail {

using solid::Tissue;

inline Tissue read_tissue(const Entry& entry) {
  using dimensions::none, dimensions::pressure;
  const std::string model = entry["model"].text();
  Tissue tissue;
  if (model == "saint_venant_kirchhoff") {
    tissue.law = solid::SaintVenantKirchhoff{entry["young"].quantity(pressure), entry["poisson"].quantity(none)};
  } else if (model == "neo_hookean") {
    tissue.law = solid::NeoHookean{entry["shear"].quantity(pressure)};
  } else if (model == "mooney_rivlin") {
    tissue.law = solid::MooneyRivlin{entry["c1"].quantity(pressure), entry["c2"].quantity(pressure)};
  } else if (model == "lee_sacks") {
    tissue.law =
        solid::LeeSacks{entry["c0"].quantity(pressure), entry["c1"].quantity(pressure), entry["c2"].quantity(none),
                        entry["c3"].quantity(none), entry["isotropic"].quantity(none)};
  } else {
    solid::HolzapfelGasserOgden law{entry["shear"].quantity(pressure), entry["k1"].quantity(pressure),
                                    entry["k2"].quantity(none), entry["dispersion"].quantity(none)};
    if (entry["angles"].given()) {
      law.angles.clear();
      for (const Entry& angle : entry["angles"].items()) {
        law.angles.push_back(angle.quantity(none));
      }
    }
    tissue.law = law;
  }
  entry.blame([&] { tissue.check(); });
  return tissue;
}

/// From the `material` of a shell or of one of its regions, and the keys beside that.
inline solid::Lamina read_lamina(const Entry& owner) {
  owner["material"].need();
  solid::Lamina lamina{read_tissue(owner["material"])};
  if (owner["bulk"].given()) {
    lamina.bulk = owner["bulk"].quantity(dimensions::pressure);
  }
  if (owner["transverse_shear"].given()) {
    lamina.transverse_shear = owner["transverse_shear"].quantity(dimensions::pressure);
  }
  owner.blame([&] { lamina.check(); });
  return lamina;
}

inline solid::AnyChordLaw read_chord_law(const Entry& entry) {
  using dimensions::none, dimensions::pressure;
  const std::string model = entry["model"].text();
  if (model == "linear") {
    return solid::LinearChord{entry["young"].quantity(pressure)};
  }
  if (model == "exponential") {
    return solid::ExponentialChord{entry["scale"].quantity(pressure), entry["rate"].quantity(none)};
  }
  solid::OgdenChord law;
  for (const Entry& term : entry["terms"].items()) {
    law.terms.push_back({term["mu"].quantity(pressure), term["alpha"].quantity(none)});
  }
  return entry.blame([&] { return solid::AnyChordLaw(law); });
}

}  // namespace coapt::cases::detail
