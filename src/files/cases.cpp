// The language of case files, and their thick solids.
#include "coapt/cases/case.ipp"
#include "coapt/cases/keys/form.ipp"
#include "coapt/cases/keys/keys.ipp"
#include "coapt/cases/keys/schema.ipp"
#include "coapt/cases/language/entry.ipp"
#include "coapt/cases/language/expression.ipp"
#include "coapt/cases/simulation.ipp"
#include "coapt/cases/thick/continuum.ipp"

namespace coapt::cases::detail {

template Simulation build_continuum<2>(const Outline&);
template Simulation build_continuum<3>(const Outline&);

}  // namespace coapt::cases::detail
