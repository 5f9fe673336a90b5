// The coupling schemes in 3D.
#include "coapt/coupling/algorithms/implicit_step.ipp"
#include "coapt/coupling/algorithms/partitioned_step.ipp"
#include "coapt/coupling/algorithms/split_step.ipp"
#include "coapt/coupling/structures.ipp"
#include "coapt/coupling/system.ipp"
#include "coapt/driver/models/couple.ipp"

namespace coapt::driver::detail {

template struct Chooser<Tetrahedron>;
template struct Chooser<Hexahedron>;

}  // namespace coapt::driver::detail

namespace coapt::coupling {

template class System<Tetrahedron>;
template class System<Hexahedron>;

}  // namespace coapt::coupling

namespace coapt::coupling::detail {

template class Structures<Tetrahedron>;
template class Structures<Hexahedron>;
template std::unique_ptr<Algorithm<3>> implicit_step<3>();
template std::unique_ptr<Algorithm<3>> partitioned_step<3>(IterationOptions, Responder<3>, AnyAccelerator);
template std::unique_ptr<Algorithm<3>> split_step<3>(ElasticForce);

}  // namespace coapt::coupling::detail
