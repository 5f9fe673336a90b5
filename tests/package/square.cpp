// A program that links only if the compiled library has the bodies that the header leaves out.
#include "coapt/mesh/grids.hpp"

#ifndef COAPT_COMPILED
#error "Linking the compiled library must define COAPT_COMPILED"
#endif

int main() { return coapt::mesh::rectangle<coapt::Triangle>({0, 0}, {1, 1}, {3, 2}).cell_count() == 12 ? 0 : 1; }
