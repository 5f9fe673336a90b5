// How a structure and a flow advance together in time.
#pragma once

#include "coapt/coupling/dual_contact.hpp"
#include "coapt/coupling/scheme.hpp"
