// The cell integrals of flows and of liftings in 2D.
#include "coapt/fluid/assembly/kernel.hpp"
#include "coapt/fluid/motion/mesh_solid.ipp"

namespace coapt::fluid::detail {

template class MeshSolid<Triangle>;
template class MeshSolid<Quadrilateral>;
template std::unique_ptr<const Kernel<Triangle>> make_kernel<Triangle>(SupgPspg);
template std::unique_ptr<const Kernel<Quadrilateral>> make_kernel<Quadrilateral>(SupgPspg);

}  // namespace coapt::fluid::detail
