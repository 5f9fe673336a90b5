// The bodies of what tissues.hpp declares.
#pragma once

#include "coapt/solid/materials/tissues.hpp"

namespace coapt::solid {

COAPT_FUNC void MooneyRivlin::check() const {
  require_positive("Mooney and Rivlin's c1", c1);
  require_non_negative("Mooney and Rivlin's c2", c2);
}

COAPT_FUNC void LeeSacks::check() const {
  require_positive("Lee and Sacks's c0", c0);
  require_non_negative("Lee and Sacks's c1", c1);
  require_non_negative("Lee and Sacks's c2", c2);
  require_non_negative("Lee and Sacks's c3", c3);
  require(isotropic >= 0 && isotropic <= 1, "the isotropic share must lie between 0 and 1, not {}", isotropic);
  require(c3 == 0 || isotropic < 1, "c3 = {} has no effect while the isotropic share is 1; lower that", c3);
}

COAPT_FUNC void HolzapfelGasserOgden::check() const {
  require_positive("the shear modulus", shear);
  require_non_negative("the fibres' k1", k1);
  require_positive("the fibres' k2", k2);
  require(dispersion >= 0 && dispersion <= 1.0 / 3, "the dispersion must lie between 0 and 1/3, not {}", dispersion);
  require(!angles.empty(), "the material needs the angle of at least one family of fibres");
  for (const double angle : angles) {
    require(std::isfinite(angle), "the angle of a family of fibres is not finite");
  }
}

COAPT_FUNC void Tissue::check() const {
  std::visit([](const auto& chosen) { chosen.check(); }, law);
}

COAPT_FUNC double Tissue::shear_modulus() const {
  return std::visit([](const auto& chosen) { return chosen.shear_modulus(); }, law);
}

}  // namespace coapt::solid
