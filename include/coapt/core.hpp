// Errors, small tensors, dual numbers, SIMD packs, threads, statistics and saved states.
#pragma once

#include "coapt/core/archive.hpp"
#include "coapt/core/dual.hpp"
#include "coapt/core/error.hpp"
#include "coapt/core/field.hpp"
#include "coapt/core/parallel.hpp"
#include "coapt/core/small.hpp"
#include "coapt/core/smooth.hpp"
#include "coapt/core/state.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/core/team.hpp"
#include "coapt/core/types.hpp"
#include "coapt/core/version.hpp"
