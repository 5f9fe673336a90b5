// The quasi-static solver in 2D.
#include "coapt/solid/solvers/relaxation.ipp"

template class coapt::solid::QuasiStatic<2>;
