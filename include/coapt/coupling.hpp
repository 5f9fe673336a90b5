// How a structure and a flow advance together in time.
#pragma once

#include "coapt/coupling/accelerators/iqn_ils.hpp"
#include "coapt/coupling/dirichlet_neumann.hpp"
#include "coapt/coupling/dual_contact.hpp"
#include "coapt/coupling/elastic_wall.hpp"
#include "coapt/coupling/lumen.hpp"
#include "coapt/coupling/scheme.hpp"
#include "coapt/coupling/thin_tube.hpp"
