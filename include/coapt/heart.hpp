// An idealised left heart, and a circulation to drive it.
#pragma once

#include "coapt/heart/circulation.hpp"
#include "coapt/heart/closed_loop.hpp"
#include "coapt/heart/left_heart.hpp"
#include "coapt/heart/mitral_valve.hpp"
#include "coapt/heart/monoleaflet.hpp"
#include "coapt/mesh/fitted/fitted.hpp"
