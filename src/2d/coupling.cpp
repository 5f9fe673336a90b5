// The coupling schemes in 2D.
#include "coapt/coupling/algorithms/implicit_step.ipp"
#include "coapt/coupling/algorithms/partitioned_step.ipp"
#include "coapt/coupling/algorithms/split_step.ipp"
#include "coapt/coupling/any_scheme.ipp"

namespace coapt::coupling {

template class AnyScheme<Triangle>;
template class AnyScheme<Quadrilateral>;

}  // namespace coapt::coupling

namespace coapt::coupling::detail {

template std::unique_ptr<Algorithm<2>> implicit_step<2>();
template std::unique_ptr<Algorithm<2>> partitioned_step<2>(IterationOptions, Responder<2>, AnyAccelerator);
template std::unique_ptr<Algorithm<2>> split_step<2>(ElasticForce);

}  // namespace coapt::coupling::detail
