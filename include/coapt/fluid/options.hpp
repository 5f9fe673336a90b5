// How a flow is solved.
#pragma once

#include "coapt/fem/assemble.hpp"
#include "coapt/linalg/ranks/cluster.hpp"

namespace coapt::fluid {

struct Options {
  double tolerance = 1e-8;  ///< of each solve: its error over the velocities, and over the pressure differences
  fem::Kernel kernel = fem::Kernel::simd;
  int steady_iteration_limit = 300;          ///< the limit of `solve_steady`
  const linalg::Cluster* cluster = nullptr;  ///< whose ranks share the matrix; it must outlive the flow
};

}  // namespace coapt::fluid
