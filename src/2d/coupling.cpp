// The coupling schemes in 2D.
#include "coapt/coupling/algorithms/implicit_step.ipp"
#include "coapt/coupling/algorithms/partitioned_step.ipp"
#include "coapt/coupling/algorithms/split_step.ipp"
#include "coapt/coupling/structures.ipp"
#include "coapt/coupling/system.ipp"

namespace coapt::coupling {

template class System<Triangle>;
template class System<Quadrilateral>;

}  // namespace coapt::coupling

namespace coapt::coupling::detail {

template class Structures<Triangle>;
template class Structures<Quadrilateral>;
template std::unique_ptr<Algorithm<2>> implicit_step<2>();
template std::unique_ptr<Algorithm<2>> partitioned_step<2>(IterationOptions, Responder<2>, AnyAccelerator);
template std::unique_ptr<Algorithm<2>> split_step<2>(ElasticForce);

}  // namespace coapt::coupling::detail
