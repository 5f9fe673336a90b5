// Rigid bodies in 3D.
#include "coapt/solid/rigid_body.ipp"

template class coapt::solid::RigidBody<3>;
