// Meshes with named tags, their generators and point location.
#pragma once

#include "coapt/mesh/curves.hpp"
#include "coapt/mesh/grids.hpp"
#include "coapt/mesh/locator.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/mesh/renumber.hpp"
