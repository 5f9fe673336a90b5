// How a structure and a flow advance together in time.
#pragma once

#include "coapt/coupling/accelerators/iqn_ils.hpp"
#include "coapt/coupling/dual_contact.hpp"
#include "coapt/coupling/scheme.hpp"
#include "coapt/coupling/walls/dirichlet_neumann.hpp"
#include "coapt/coupling/walls/elastic_wall.hpp"
#include "coapt/coupling/walls/lumen.hpp"
#include "coapt/coupling/walls/prestress.hpp"
#include "coapt/coupling/walls/thin_tube.hpp"
#include "coapt/linalg/newton.hpp"
