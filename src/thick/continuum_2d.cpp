// Thick solids and their fluids in 2D.
#include "coapt/continuum/conditions/conditions.ipp"
#include "coapt/continuum/forms/assemble.ipp"
#include "coapt/continuum/measures/force.ipp"
#include "coapt/continuum/measures/totals.ipp"
#include "coapt/continuum/problem.ipp"
#include "coapt/continuum/step/stepper.ipp"
#include "coapt/fem/mixed/space.ipp"
#include "coapt/mesh/curved/curved.ipp"
#include "coapt/solid/volume/body.ipp"

namespace coapt::continuum::detail {

template void impose<2>(Problem<2>&, const std::string&, const std::vector<Condition<2>>&);
template Problem<2> pose<2>(std::shared_ptr<const mesh::detail::CurvedCells<2>>, fem::detail::Rules<2>, bool,
                            std::vector<Medium<2>>, Options<2>);
template Vec<2> force<2>(const Problem<2>&, const State<2>&, const std::vector<std::string>&);
template State<2> advance<2>(const Problem<2>&, std::shared_ptr<Workspace<2>>&, const State<2>&,
                             const stepping::OneStep&, Statistics&);
template Totals<2> totals<2>(const Problem<2>&, const State<2>&);
template double add_residual<2>(const fem::detail::MixedSpace<2>&, const Term<2>&, const Fields<2>&, const Stage&,
                                Vector&);
template void add_jacobian<2>(const fem::detail::MixedSpace<2>&, const Term<2>&, const Fields<2>&, const Stage&, Gains,
                              linalg::detail::CellMatrix&, linalg::detail::CellMatrix*);

}  // namespace coapt::continuum::detail

namespace coapt::solid {

template class Body<2>;

}  // namespace coapt::solid

namespace coapt::fem::detail {

template class MixedSpace<2>;

}  // namespace coapt::fem::detail

namespace coapt::mesh {

template class Curved<Triangle>;
template class Curved<Quadrilateral>;

}  // namespace coapt::mesh
