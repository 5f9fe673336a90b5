// How a structure and a flow meet in space.
#pragma once

#include "coapt/geometry/polygon.hpp"
#include "coapt/interface/ale.hpp"
#include "coapt/interface/any.hpp"
#include "coapt/interface/boundary.hpp"
#include "coapt/interface/fictitious_domain.hpp"
#include "coapt/interface/nitsche_xfem.hpp"
#include "coapt/interface/piecewise_constant.hpp"
#include "coapt/interface/sealed.hpp"
#include "coapt/interface/transfer.hpp"
#include "coapt/mesh/generators/curves.hpp"
#include "coapt/mesh/search/crossing.hpp"
