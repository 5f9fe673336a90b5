// Shells and their solvers in 2D.
#include "coapt/contact/stiffness.ipp"
#include "coapt/mesh/search/crossing.ipp"
#include "coapt/solid/any_structure.ipp"
#include "coapt/solid/group.ipp"
#include "coapt/solid/materials/lamina.ipp"
#include "coapt/solid/materials/tissues.ipp"
#include "coapt/solid/motion.ipp"
#include "coapt/solid/shell/any_shell.ipp"
#include "coapt/solid/solvers/dynamics.ipp"
#include "coapt/solid/solvers/equilibrium.ipp"
#include "coapt/solid/solvers/load_path.ipp"
#include "coapt/solid/solvers/statics.ipp"
#include "coapt/solid/solvers/stiffness.ipp"

namespace coapt::solid {

template class StructureView<2>;
template class AnyShell<Line>;
template class Group<2>;
template class LoadPath<2>;

}  // namespace coapt::solid

namespace coapt::mesh {

template std::vector<std::array<int, 2>> crossings<2>(const Nodal<2>&, const std::vector<std::array<int, 2>>&);

}  // namespace coapt::mesh

namespace coapt::solid::detail {

template void pass_middle<2>(const AnyStructure<2>&, double, const Vector&);
template int advance_by_rule<2>(const AnyStructure<2>&, const AnyRule&);
template void require_supported<2>(const StructureView<2>&, double);
template void come_to_rest<2>(const AnyStructure<2>&, const Vector&, double);
template int find_rest<2>(const AnyStructure<2>&, double);
template int find_linear_rest<2>(const AnyStructure<2>&, double);
template int follow_load<2>(const AnyStructure<2>&, double, double);
template class Stiffness<2>;
template Surroundings inertia<2>(const StructureView<2>&, const stepping::Step&);
template class Equilibrium<2>;
template AnyMaterial any_material(SaintVenantKirchhoff);
template AnyMaterial any_material(Tissue);
template AnyMaterial any_material(Lamina);

}  // namespace coapt::solid::detail

namespace coapt::contact::detail {

template std::vector<double> nodal_stiffnesses<2>(const solid::StructureView<2>&);

}  // namespace coapt::contact::detail
