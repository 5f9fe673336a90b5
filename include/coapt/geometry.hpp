// Searches and measures that need no mesh.
#pragma once

#include "coapt/geometry/box_tree.hpp"
#include "coapt/geometry/distance.hpp"
#include "coapt/geometry/intersection.hpp"
#include "coapt/geometry/polygon.hpp"
#include "coapt/geometry/predicates.hpp"
#include "coapt/geometry/span.hpp"
#include "coapt/geometry/triangle_tree.hpp"
