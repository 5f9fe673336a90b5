// Searches and measures that need no mesh.
#pragma once

#include "coapt/geometry/box_tree.hpp"
#include "coapt/geometry/polygon.hpp"
