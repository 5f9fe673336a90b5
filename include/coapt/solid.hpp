// Thin structures and rigid bodies, and what thick ones are made of and meet.
#pragma once

#include "coapt/linalg/newton.hpp"
#include "coapt/mesh/generators/curves.hpp"
#include "coapt/solid/group.hpp"
#include "coapt/solid/materials/lamina.hpp"
#include "coapt/solid/rigid_body.hpp"
#include "coapt/solid/shell.hpp"
#include "coapt/solid/solvers/dynamics.hpp"
#include "coapt/solid/solvers/load_path.hpp"
#include "coapt/solid/solvers/relaxation.hpp"
#include "coapt/solid/solvers/statics.hpp"
#include "coapt/solid/volume/body.hpp"
#include "coapt/solid/volume/obstacle.hpp"
