// The flows and shells of case files in 3D.
#include "coapt/cases/build.ipp"

namespace coapt::cases::detail {

template Simulation build<3>(const Outline&);

}  // namespace coapt::cases::detail
