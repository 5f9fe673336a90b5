// The penalties of Nitsche-XFEM.
#pragma once

#include "coapt/fluid/assembly/interior_penalty.hpp"

namespace coapt::interfaces {

struct Penalties {
  double nitsche = 20;  ///< gamma
  double ghost = 0.05;  ///< gamma_g
  fluid::InteriorPenalty interior{};

  /// Table 5.1 of the Thesis.
  static Penalties thesis() { return {.nitsche = 100, .ghost = 1}; }

  void check() const {
    require_positive("Nitsche's penalty", nitsche);
    require_positive("the ghost penalty", ghost);
    interior.check();
  }
};

}  // namespace coapt::interfaces
