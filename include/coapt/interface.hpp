// How a structure and a flow meet in space.
#pragma once

#include "coapt/interface/fictitious_domain.hpp"
#include "coapt/interface/sealed.hpp"
