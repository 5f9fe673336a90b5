// Elements, spaces, constraints and the assembly loop.
#pragma once

#include "coapt/fem/assemble.hpp"
#include "coapt/fem/constraints.hpp"
#include "coapt/fem/integrate.hpp"
#include "coapt/fem/mixed/pairs.hpp"
#include "coapt/fem/residual.hpp"
#include "coapt/fem/volume.hpp"
#include "coapt/fem/weak_form.hpp"
