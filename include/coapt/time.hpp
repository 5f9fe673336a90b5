// Time integrators.
#pragma once

#include "coapt/time/bdf.hpp"
#include "coapt/time/history.hpp"
#include "coapt/time/structural.hpp"
