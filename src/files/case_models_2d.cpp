// The flows and shells of case files in 2D.
#include "coapt/cases/build.ipp"

namespace coapt::cases::detail {

template Simulation build<2>(const Outline&);

}  // namespace coapt::cases::detail
