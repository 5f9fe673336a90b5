// Rigid bodies in 2D.
#include "coapt/solid/rigid_body.ipp"

template class coapt::solid::RigidBody<2>;
