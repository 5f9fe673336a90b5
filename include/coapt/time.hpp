// Time integrators, and data that repeat in time.
#pragma once

#include "coapt/time/bdf.hpp"
#include "coapt/time/history.hpp"
#include "coapt/time/one_step.hpp"
#include "coapt/time/structural.hpp"
#include "coapt/time/waveform.hpp"
