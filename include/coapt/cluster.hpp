// Flows on many processes. It needs MPI, METIS and PETSc, which the CMake target coapt::cluster brings.
#pragma once

#include "coapt/cluster/session.hpp"
