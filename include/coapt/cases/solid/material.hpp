// A material that a case chooses at run time.
#pragma once

#include <string>

#include "coapt/cases/language/entry.hpp"
#include "coapt/solid/materials/tissues.hpp"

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

}  // namespace coapt::cases::detail
