// Compliant walls in 3D.
#include "coapt/coupling/walls/elastic_wall.ipp"
#include "coapt/coupling/walls/lumen.ipp"

namespace coapt::coupling::detail {

template class AnyWall<3>;
template class AnyLumen<Tetrahedron>;
template class AnyLumen<Hexahedron>;

}  // namespace coapt::coupling::detail
