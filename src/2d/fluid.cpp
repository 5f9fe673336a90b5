// Flows in 2D.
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

template class AnyFlow<Triangle>;
template class AnyFlow<Quadrilateral>;
template class ElastanceWall<Triangle>;
template class ElastanceWall<Quadrilateral>;
template class Valves<Triangle>;
template class Valves<Quadrilateral>;

}  // namespace coapt::fluid

namespace coapt::fluid::detail {

template class Equations<Triangle>;
template class Equations<Quadrilateral>;
template class Domain<Triangle>;
template class Domain<Quadrilateral>;
template class Mover<Triangle>;
template class Mover<Quadrilateral>;
template class Duct<Triangle>;
template class Duct<Quadrilateral>;
template class DivergenceCheck<Triangle>;
template class DivergenceCheck<Quadrilateral>;
template class Boundary<Triangle>;
template class Boundary<Quadrilateral>;
template class Enclosure<Triangle>;
template class Enclosure<Quadrilateral>;
template class Posed<2>;
template class Extras<2>;

}  // namespace coapt::fluid::detail
