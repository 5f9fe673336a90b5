// Compliant walls, and the figures of valves, in 3D.
#include "coapt/coupling/walls/elastic_wall.ipp"
#include "coapt/coupling/walls/lumen.ipp"
#include "coapt/driver/models/valve.ipp"

namespace coapt::coupling::detail {

template class AnyWall<3>;
template class AnyLumen<Tetrahedron>;
template class AnyLumen<Hexahedron>;

}  // namespace coapt::coupling::detail

namespace coapt::driver {

template void ValveGauge::report_flow(Run&, const fluid::AnyFlow<Tetrahedron>&, std::optional<double>, bool) const;
template void ValveGauge::report_flow(Run&, const fluid::AnyFlow<Hexahedron>&, std::optional<double>, bool) const;

}  // namespace coapt::driver
