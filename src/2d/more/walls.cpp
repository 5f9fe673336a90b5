// Compliant walls in 2D.
#include "coapt/coupling/walls/elastic_wall.ipp"
#include "coapt/coupling/walls/lumen.ipp"

namespace coapt::coupling::detail {

template class AnyWall<2>;
template class AnyLumen<Triangle>;
template class AnyLumen<Quadrilateral>;

}  // namespace coapt::coupling::detail
