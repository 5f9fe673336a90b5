// Block matrices, linear solvers and Newton's method.
#pragma once

#include "coapt/linalg/cluster.hpp"
#include "coapt/linalg/geometric_multigrid.hpp"
#include "coapt/linalg/newton.hpp"
#include "coapt/linalg/recycling_gmres.hpp"
#include "coapt/linalg/solver.hpp"
