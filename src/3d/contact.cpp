// Contact in 3D.
#include "coapt/contact/astorino.ipp"
#include "coapt/contact/barrier.ipp"
#include "coapt/contact/black_box.ipp"
#include "coapt/contact/confinement.ipp"
#include "coapt/contact/gap.ipp"

namespace coapt::contact {

template class Astorino<3>;
template class Barrier::Bound<3>;

}  // namespace coapt::contact

namespace coapt::contact::detail {

template class AnyBox<3>;
template class Confined<3>;
template std::optional<double> gap_between_sheets<3>(const solid::StructureView<3>&);

}  // namespace coapt::contact::detail
