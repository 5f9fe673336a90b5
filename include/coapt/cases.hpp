// Case files, and their units and formulas. They need pugixml, liblzma and muparser, so coapt.hpp leaves them out.
#pragma once

#include "coapt/cases/build.hpp"
#include "coapt/cases/case.hpp"
#include "coapt/cases/continuum.hpp"
#include "coapt/cases/expression.hpp"
#include "coapt/cases/schema.hpp"
#include "coapt/cases/units.hpp"
