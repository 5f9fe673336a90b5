// Meshes with named tags, their generators and point location.
#pragma once

#include "coapt/mesh/aortic_root.hpp"
#include "coapt/mesh/crossing.hpp"
#include "coapt/mesh/curves.hpp"
#include "coapt/mesh/fitted.hpp"
#include "coapt/mesh/grids.hpp"
#include "coapt/mesh/hull.hpp"
#include "coapt/mesh/locator.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/mesh/orient.hpp"
#include "coapt/mesh/parts.hpp"
#include "coapt/mesh/patches.hpp"
#include "coapt/mesh/pipe.hpp"
#include "coapt/mesh/renumber.hpp"
#include "coapt/mesh/surfaces.hpp"
#include "coapt/mesh/trileaflet.hpp"
#include "coapt/mesh/walker.hpp"
