// The immersed and fitted methods in 3D.
#include "coapt/interface/ale.ipp"
#include "coapt/interface/collocation/collocation.ipp"
#include "coapt/interface/fictitious_domain.ipp"
#include "coapt/interface/piecewise_constant.ipp"
#include "coapt/interface/sealed.ipp"

namespace coapt::interfaces::detail {

template AnyBound fit<Tetrahedron>(fluid::AnyFlow<Tetrahedron>&, const solid::StructureView<3>&,
                                   const std::vector<std::string>&, const fluid::detail::AnyLifting<Tetrahedron>&);
template AnyBound fit<Hexahedron>(fluid::AnyFlow<Hexahedron>&, const solid::StructureView<3>&,
                                  const std::vector<std::string>&, const fluid::detail::AnyLifting<Hexahedron>&);

}  // namespace coapt::interfaces::detail

namespace coapt::interfaces {

template AnyBound PiecewiseConstantFictitiousDomain::bind<Tetrahedron>(fluid::AnyFlow<Tetrahedron>&,
                                                                       const solid::StructureView<3>&) const;
template class Collocation<Tetrahedron>;
template class Collocation<Hexahedron>;
template AnyBound SealedFictitiousDomain::bind<Tetrahedron>(fluid::AnyFlow<Tetrahedron>&,
                                                            const solid::StructureView<3>&) const;
template AnyBound SealedFictitiousDomain::bind<Hexahedron>(fluid::AnyFlow<Hexahedron>&,
                                                           const solid::StructureView<3>&) const;
template AnyBound FictitiousDomain::bind<Tetrahedron>(fluid::AnyFlow<Tetrahedron>&,
                                                      const solid::StructureView<3>&) const;
template AnyBound FictitiousDomain::bind<Hexahedron>(fluid::AnyFlow<Hexahedron>&, const solid::StructureView<3>&) const;
template AnyBound StabilizedFictitiousDomain::bind<Tetrahedron>(fluid::AnyFlow<Tetrahedron>&,
                                                                const solid::StructureView<3>&) const;
template AnyBound StabilizedFictitiousDomain::bind<Hexahedron>(fluid::AnyFlow<Hexahedron>&,
                                                               const solid::StructureView<3>&) const;

}  // namespace coapt::interfaces
