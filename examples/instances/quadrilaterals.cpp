// The methods and schemes on quadrilaterals, compiled once for all the examples.
#include "coapt/driver/immersed.hpp"

COAPT_IMMERSED_INSTANCES(template, coapt::Quadrilateral);
