// The coupling schemes in 3D.
#include "coapt/coupling/algorithms/implicit_step.ipp"
#include "coapt/coupling/algorithms/partitioned_step.ipp"
#include "coapt/coupling/algorithms/split_step.ipp"
#include "coapt/coupling/any_scheme.ipp"
#include "coapt/driver/models/couple.ipp"

namespace coapt::driver::detail {

template Coupled couple<Tetrahedron>(const CouplingChoices&, fluid::AnyFlow<Tetrahedron>&,
                                     const solid::AnyStructure<3>&, double, coupling::Responder<3>);
template Coupled couple<Hexahedron>(const CouplingChoices&, fluid::AnyFlow<Hexahedron>&, const solid::AnyStructure<3>&,
                                    double, coupling::Responder<3>);

}  // namespace coapt::driver::detail

namespace coapt::coupling {

template class AnyScheme<Tetrahedron>;
template class AnyScheme<Hexahedron>;

}  // namespace coapt::coupling

namespace coapt::coupling::detail {

template std::unique_ptr<Algorithm<3>> implicit_step<3>();
template std::unique_ptr<Algorithm<3>> partitioned_step<3>(IterationOptions, Responder<3>, AnyAccelerator);
template std::unique_ptr<Algorithm<3>> split_step<3>(ElasticForce);

}  // namespace coapt::coupling::detail
