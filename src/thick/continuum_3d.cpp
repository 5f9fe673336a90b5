// Thick solids and their fluids in 3D.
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

template void impose<3>(Problem<3>&, const std::string&, const std::vector<Condition<3>>&);
template Problem<3> pose<3>(std::shared_ptr<const mesh::detail::CurvedCells<3>>, fem::detail::Rules<3>, bool,
                            std::vector<Medium<3>>, Options<3>);
template Vec<3> force<3>(const Problem<3>&, const State<3>&, const std::vector<std::string>&);
template State<3> advance<3>(const Problem<3>&, std::shared_ptr<Workspace<3>>&, const State<3>&,
                             const stepping::OneStep&, Statistics&);
template Totals<3> totals<3>(const Problem<3>&, const State<3>&);
template double add_residual<3>(const fem::detail::MixedSpace<3>&, const Term<3>&, const Fields<3>&, const Stage&,
                                Vector&);
template void add_jacobian<3>(const fem::detail::MixedSpace<3>&, const Term<3>&, const Fields<3>&, const Stage&, Gains,
                              linalg::detail::CellMatrix&, linalg::detail::CellMatrix*);

}  // namespace coapt::continuum::detail

namespace coapt::solid {

template class Body<3>;

}  // namespace coapt::solid

namespace coapt::fem::detail {

template class MixedSpace<3>;

}  // namespace coapt::fem::detail

namespace coapt::mesh {

template class Curved<Tetrahedron>;
template class Curved<Hexahedron>;

}  // namespace coapt::mesh
