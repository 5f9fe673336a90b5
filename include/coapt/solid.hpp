// Thin structures.
#pragma once

#include "coapt/solid/equilibrium.hpp"
#include "coapt/solid/shell.hpp"
