// The quasi-static solver in 3D.
#include "coapt/solid/solvers/relaxation.ipp"

template class coapt::solid::QuasiStatic<3>;
