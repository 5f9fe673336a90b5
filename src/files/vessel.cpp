// The mesher of imaged vessels.
#include "coapt/formats/vessel.ipp"

#include "coapt/formats/gmsh/program.ipp"
