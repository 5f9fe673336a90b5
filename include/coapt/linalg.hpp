// Block matrices, linear solvers and Newton's method.
#pragma once

#include "coapt/linalg/krylov/recycling_gmres.hpp"
#include "coapt/linalg/multigrid/geometric_multigrid.hpp"
#include "coapt/linalg/newton.hpp"
#include "coapt/linalg/ranks/cluster.hpp"
#include "coapt/linalg/solver.hpp"
