// Contact, and cords.
#pragma once

#include "coapt/contact/astorino.hpp"
#include "coapt/contact/barrier.hpp"
#include "coapt/contact/coaptation.hpp"
#include "coapt/contact/confinement.hpp"
#include "coapt/contact/cord.hpp"
#include "coapt/contact/gap.hpp"
#include "coapt/contact/wall.hpp"
#include "coapt/linalg/newton.hpp"
