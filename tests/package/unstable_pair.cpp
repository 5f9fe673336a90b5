// Must not compile with COAPT_UNSTABLE, and must say why.
#include "coapt/fem/mixed/pairs.hpp"

#ifdef COAPT_UNSTABLE
const coapt::fem::Q2P1<coapt::Triangle> pair;
#endif
