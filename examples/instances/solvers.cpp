// The default linear solver, compiled once.
#include "coapt/linalg/solver.hpp"

COAPT_SOLVER_INSTANCES(template);
