// What turns a model into a program: parameters, the command line, the time loop and its reports.
#pragma once

#include "coapt/driver/parameters.hpp"
#include "coapt/driver/program.hpp"
#include "coapt/driver/run.hpp"
