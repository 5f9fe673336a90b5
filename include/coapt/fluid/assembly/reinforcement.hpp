// What an immersed interface may change in the stabilisation of a flow.
#pragma once

#include "coapt/core/types.hpp"

namespace coapt::fluid {

struct Reinforcement {
  Vector relaxation;    ///< a factor on SUPG/PSPG for each cell, or empty
  double grad_div = 0;  ///< lambda_C of a further grad-div term, whose delta is relaxed too
  /// Whether the subscales keep their past. They must not if a force is missing from the cells' residual, since they
  /// would sum it up into a flux.
  bool tracked = true;
};

}  // namespace coapt::fluid
