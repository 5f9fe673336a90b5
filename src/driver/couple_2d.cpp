// The schemes and methods in 2D, as they are chosen at run time.
#include "coapt/driver/models/couple.ipp"

namespace coapt::driver::detail {

template Coupled couple<Triangle>(const CouplingChoices&, fluid::AnyFlow<Triangle>&, const solid::AnyStructure<2>&,
                                  double, coupling::Responder<2>);
template Coupled couple<Quadrilateral>(const CouplingChoices&, fluid::AnyFlow<Quadrilateral>&,
                                       const solid::AnyStructure<2>&, double, coupling::Responder<2>);

}  // namespace coapt::driver::detail
