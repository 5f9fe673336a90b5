// Thick solids, and fluids with elements of second order: alone, or as one system.
#pragma once

#include "coapt/continuum/measures/measures.hpp"
#include "coapt/continuum/model.hpp"
#include "coapt/linalg/newton.hpp"
#include "coapt/mesh/generators/blocks.hpp"
