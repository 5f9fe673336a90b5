// The flows and shells of case files.
#include "coapt/cases/build.ipp"

namespace coapt::cases::detail {

template Simulation build<2>(const Outline&);
template Simulation build<3>(const Outline&);

}  // namespace coapt::cases::detail
