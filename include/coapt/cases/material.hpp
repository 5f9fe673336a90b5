// A material that a case chooses at run time.
#pragma once

#include <string>

#include "coapt/cases/entry.hpp"
#include "coapt/solid/tissues.hpp"

namespace coapt::cases::detail {

using solid::Tissue;

inline Tissue read_tissue(const Entry& entry) {
  using dimensions::none, dimensions::pressure, driver::non_negative, driver::positive;
  const std::string model = entry["model"].choice(
      {"saint_venant_kirchhoff", "neo_hookean", "mooney_rivlin", "lee_sacks", "holzapfel_gasser_ogden"});
  Tissue tissue;
  if (model == "saint_venant_kirchhoff") {
    tissue.law =
        solid::SaintVenantKirchhoff{entry["young"].quantity(pressure, positive),
                                    entry["poisson"].quantity(none, {.low = -1, .high = 0.5, .open_low = true})};
  } else if (model == "neo_hookean") {
    tissue.law = solid::NeoHookean{entry["shear"].quantity(pressure, positive)};
  } else if (model == "mooney_rivlin") {
    tissue.law =
        solid::MooneyRivlin{entry["c1"].quantity(pressure, positive), entry["c2"].quantity(pressure, non_negative)};
  } else if (model == "lee_sacks") {
    tissue.law = solid::LeeSacks{entry["c0"].quantity(pressure, positive), entry["c1"].quantity(pressure, non_negative),
                                 entry["c2"].quantity(none, non_negative), entry["c3"].quantity(none, non_negative, 0),
                                 entry["isotropic"].quantity(none, {.low = 0, .high = 1}, 1)};
  } else {
    solid::HolzapfelGasserOgden law{entry["shear"].quantity(pressure, positive),
                                    entry["k1"].quantity(pressure, non_negative), entry["k2"].quantity(none, positive),
                                    entry["dispersion"].quantity(none, {.low = 0, .high = 1.0 / 3}, 0)};
    if (entry["angles"].given()) {
      law.angles.clear();
      for (const Entry& angle : entry["angles"].items()) {
        law.angles.push_back(angle.quantity(none, {.low = -3.15, .high = 3.15}));
      }
    }
    tissue.law = law;
  }
  entry.blame([&] { tissue.check(); });
  return tissue;
}

}  // namespace coapt::cases::detail
