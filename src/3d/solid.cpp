// Shells and their solvers in 3D.
#include "coapt/contact/stiffness.ipp"
#include "coapt/mesh/search/crossing.ipp"
#include "coapt/solid/any_structure.ipp"
#include "coapt/solid/group.ipp"
#include "coapt/solid/shell/any_shell.ipp"
#include "coapt/solid/solvers/dynamics.ipp"
#include "coapt/solid/solvers/equilibrium.ipp"
#include "coapt/solid/solvers/load_path.ipp"
#include "coapt/solid/solvers/statics.ipp"
#include "coapt/solid/solvers/stiffness.ipp"

namespace coapt::solid {

template class StructureView<3>;
template class AnyShell<Triangle>;
template class AnyShell<Quadrilateral>;
template class Group<3>;
template class LoadPath<3>;

}  // namespace coapt::solid

namespace coapt::mesh {

template std::vector<std::array<int, 2>> crossings<3>(const Nodal<3>&, const std::vector<std::array<int, 3>>&);

}  // namespace coapt::mesh

namespace coapt::solid::detail {

template void pass_middle<3>(const AnyStructure<3>&, double, const Vector&);
template int advance_by_rule<3>(const AnyStructure<3>&, const AnyRule&);
template void require_supported<3>(const StructureView<3>&, double);
template void come_to_rest<3>(const AnyStructure<3>&, const Vector&, double);
template int find_rest<3>(const AnyStructure<3>&, double);
template int find_linear_rest<3>(const AnyStructure<3>&, double);
template int follow_load<3>(const AnyStructure<3>&, double, double);
template class Stiffness<3>;
template Surroundings inertia<3>(const StructureView<3>&, const stepping::Step&);
template class Equilibrium<3>;

}  // namespace coapt::solid::detail

namespace coapt::contact::detail {

template std::vector<double> nodal_stiffnesses<3>(const solid::StructureView<3>&);

}  // namespace coapt::contact::detail
