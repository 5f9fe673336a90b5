// Contact in 2D.
#include "coapt/contact/astorino.ipp"
#include "coapt/contact/barrier.ipp"
#include "coapt/contact/black_box.ipp"
#include "coapt/contact/confinement.ipp"
#include "coapt/contact/dual/ascent.ipp"
#include "coapt/contact/gap.ipp"

namespace coapt::contact {

template class Astorino<2>;
template class Barrier::Bound<2>;

}  // namespace coapt::contact

namespace coapt::contact::detail {

template class AnyBox<2>;
template class Confined<2>;
template std::optional<double> gap_between_sheets<2>(const solid::StructureView<2>&);

}  // namespace coapt::contact::detail
