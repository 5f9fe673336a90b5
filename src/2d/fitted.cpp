// Meshes that fit a curve.
#include "coapt/mesh/fitted/fitted.ipp"

namespace coapt::mesh {

template Mesh<Triangle> fitted<Triangle>(const Vec<2>&, const Vec<2>&, const Curve&, const FittedOptions&);
template Mesh<Quadrilateral> fitted<Quadrilateral>(const Vec<2>&, const Vec<2>&, const Curve&, const FittedOptions&);

}  // namespace coapt::mesh
