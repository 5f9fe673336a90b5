// Incompressible flow.
#pragma once

#include "coapt/fluid/interior_penalty.hpp"
#include "coapt/fluid/navier_stokes.hpp"
#include "coapt/fluid/wall_motion.hpp"
