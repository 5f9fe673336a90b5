// The cell integrals of flows and of liftings in 3D.
#include "coapt/fluid/assembly/kernel.hpp"
#include "coapt/fluid/motion/mesh_solid.ipp"

namespace coapt::fluid::detail {

template class MeshSolid<Tetrahedron>;
template class MeshSolid<Hexahedron>;
template std::unique_ptr<const Kernel<Tetrahedron>> make_kernel<Tetrahedron>(SupgPspg);
template std::unique_ptr<const Kernel<Hexahedron>> make_kernel<Hexahedron>(SupgPspg);

}  // namespace coapt::fluid::detail
