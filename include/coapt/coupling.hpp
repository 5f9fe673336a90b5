// How a structure and a flow advance together in time.
#pragma once

#include "coapt/coupling/scheme.hpp"
