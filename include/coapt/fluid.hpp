// Incompressible flow.
#pragma once

#include "coapt/fluid/navier_stokes.hpp"
