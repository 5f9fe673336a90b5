// The bodies of what linear_solver.hpp declares.
#pragma once

#include "coapt/linalg/linear_solver.hpp"

namespace coapt::linalg {

COAPT_FUNC Report& Report::operator+=(const Report& later) {
  converged = later.converged;
  iterations += later.iterations;
  factorizations += later.factorizations;
  residual = later.residual;
  return *this;
}

}  // namespace coapt::linalg
