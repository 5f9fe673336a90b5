// Incompressible flow.
#pragma once

#include "coapt/fluid/assembly/interior_penalty.hpp"
#include "coapt/fluid/lumped/elastance_wall.hpp"
#include "coapt/fluid/motion/wall_motion.hpp"
#include "coapt/fluid/navier_stokes.hpp"
