// All that a program needs to solve flows and thin structures, and to measure them: no files, reports or JSON.
#pragma once

#include "coapt/contact.hpp"
#include "coapt/coupling.hpp"
#include "coapt/fluid.hpp"
#include "coapt/interface.hpp"
#include "coapt/mesh/generators/curves.hpp"
#include "coapt/mesh/grids.hpp"
#include "coapt/post/force.hpp"
#include "coapt/post/measures.hpp"
#include "coapt/solid.hpp"
#include "coapt/time.hpp"
