// Thin structures.
#pragma once

#include "coapt/solid/dynamics.hpp"
#include "coapt/solid/shell.hpp"
#include "coapt/solid/statics.hpp"
#include "coapt/solid/tissues.hpp"
