// The methods and schemes in 3D, compiled once for the valve, the case files and the tests.
#include "coapt/driver/coupling.hpp"

COAPT_SPACE_INSTANCES(template);
