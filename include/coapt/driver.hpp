// What turns a model into a program: parameters, the command line, the time loop and its reports.
#pragma once

#include "coapt/core/version.hpp"
#include "coapt/driver/models/continuum.hpp"
#include "coapt/driver/models/coupling.hpp"
#include "coapt/driver/models/flows.hpp"
#include "coapt/driver/models/structures.hpp"
#include "coapt/driver/models/valve.hpp"
#include "coapt/driver/models/walls.hpp"
#include "coapt/driver/parameters/keys.hpp"
#include "coapt/driver/program.hpp"
#include "coapt/driver/units/headers.hpp"
#include "coapt/driver/units/tissue_tests.hpp"
#include "coapt/io/checkpoint.hpp"
#include "coapt/io/csv_writer.hpp"
#include "coapt/io/pvd.hpp"
#include "coapt/linalg/newton.hpp"
