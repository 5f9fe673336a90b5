// Thin structures, and what thick ones are made of and meet.
#pragma once

#include "coapt/solid/dynamics.hpp"
#include "coapt/solid/load_path.hpp"
#include "coapt/solid/shell.hpp"
#include "coapt/solid/statics.hpp"
#include "coapt/solid/tissues.hpp"
#include "coapt/solid/volume/body.hpp"
#include "coapt/solid/volume/obstacle.hpp"
