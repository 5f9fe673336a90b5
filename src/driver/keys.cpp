// The keys by which a program chooses its models.
#include "coapt/driver/parameters/keys.ipp"

#include "coapt/driver/models/accelerators.ipp"
#include "coapt/driver/models/continuum.ipp"
#include "coapt/driver/models/coupling.ipp"
#include "coapt/driver/models/methods.ipp"
