// Measures, snapshots and tables of results, and fits to measurements.
#pragma once

#include "coapt/post/capture.hpp"
#include "coapt/post/energy.hpp"
#include "coapt/post/fit/tissue.hpp"
#include "coapt/post/force.hpp"
#include "coapt/post/histories/heartbeat.hpp"
#include "coapt/post/histories/history.hpp"
#include "coapt/post/histories/oscillation.hpp"
#include "coapt/post/histories/table.hpp"
#include "coapt/post/measures.hpp"
#include "coapt/post/transport/particles.hpp"
#include "coapt/post/transport/residence.hpp"
#include "coapt/post/valve/figures.hpp"
#include "coapt/post/valve/orifice.hpp"
#include "coapt/post/vorticity.hpp"
#include "coapt/post/wall_shear.hpp"
