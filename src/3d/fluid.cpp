// Flows in 3D.
#include "coapt/fluid/assembly/equations.ipp"
#include "coapt/fluid/boundary/boundary.ipp"
#include "coapt/fluid/boundary/duct.ipp"
#include "coapt/fluid/boundary/enclosure.ipp"
#include "coapt/fluid/flow.ipp"
#include "coapt/fluid/flow_motion.ipp"
#include "coapt/fluid/flow_step.ipp"
#include "coapt/fluid/lumped/elastance_wall.ipp"
#include "coapt/fluid/motion/domain.ipp"
#include "coapt/fluid/motion/mover.ipp"
#include "coapt/fluid/step/divergence.ipp"
#include "coapt/fluid/step/extras.ipp"
#include "coapt/fluid/step/posed.ipp"
#include "coapt/fluid/valves/valves.ipp"

namespace coapt::fluid {

template class AnyFlow<Tetrahedron>;
template class AnyFlow<Hexahedron>;
template class ElastanceWall<Tetrahedron>;
template class ElastanceWall<Hexahedron>;
template class Valves<Tetrahedron>;
template class Valves<Hexahedron>;

}  // namespace coapt::fluid

namespace coapt::fluid::detail {

template class Equations<Tetrahedron>;
template class Equations<Hexahedron>;
template class Domain<Tetrahedron>;
template class Domain<Hexahedron>;
template class Mover<Tetrahedron>;
template class Mover<Hexahedron>;
template class Duct<Tetrahedron>;
template class Duct<Hexahedron>;
template class DivergenceCheck<Tetrahedron>;
template class DivergenceCheck<Hexahedron>;
template class Boundary<Tetrahedron>;
template class Boundary<Hexahedron>;
template class Enclosure<Tetrahedron>;
template class Enclosure<Hexahedron>;
template class Posed<3>;
template class Extras<3>;

}  // namespace coapt::fluid::detail
