// What an immersed interface may change in the stabilisation of a flow.
#pragma once

#include "coapt/core/types.hpp"

namespace coapt::fluid {

struct Reinforcement {
  Vector relaxation;    ///< a factor on SUPG/PSPG for each cell, or empty
  double grad_div = 0;  ///< lambda_C of a further grad-div term, whose delta is relaxed too
};

}  // namespace coapt::fluid
