// The immersed and fitted methods in 2D.
#include "coapt/interface/ale.ipp"
#include "coapt/interface/collocation/collocation.ipp"
#include "coapt/interface/fictitious_domain.ipp"
#include "coapt/interface/nitsche_xfem.ipp"
#include "coapt/interface/piecewise_constant.ipp"
#include "coapt/interface/sealed.ipp"

namespace coapt::interfaces::detail {

template AnyBound fit<Triangle>(fluid::AnyFlow<Triangle>&, const solid::StructureView<2>&,
                                const std::vector<std::string>&, const fluid::detail::AnyLifting<Triangle>&);
template AnyBound fit<Quadrilateral>(fluid::AnyFlow<Quadrilateral>&, const solid::StructureView<2>&,
                                     const std::vector<std::string>&, const fluid::detail::AnyLifting<Quadrilateral>&);

}  // namespace coapt::interfaces::detail

namespace coapt::interfaces {

template AnyBound PiecewiseConstantFictitiousDomain::bind<Triangle>(fluid::AnyFlow<Triangle>&,
                                                                    const solid::StructureView<2>&) const;
template class Collocation<Triangle>;
template class Collocation<Quadrilateral>;
template AnyBound SealedFictitiousDomain::bind<Triangle>(fluid::AnyFlow<Triangle>&,
                                                         const solid::StructureView<2>&) const;
template AnyBound SealedFictitiousDomain::bind<Quadrilateral>(fluid::AnyFlow<Quadrilateral>&,
                                                              const solid::StructureView<2>&) const;
template class NitscheXfem::Bound<Triangle>;
template AnyBound FictitiousDomain::bind<Triangle>(fluid::AnyFlow<Triangle>&, const solid::StructureView<2>&) const;
template AnyBound FictitiousDomain::bind<Quadrilateral>(fluid::AnyFlow<Quadrilateral>&,
                                                        const solid::StructureView<2>&) const;
template AnyBound StabilizedFictitiousDomain::bind<Triangle>(fluid::AnyFlow<Triangle>&,
                                                             const solid::StructureView<2>&) const;
template AnyBound StabilizedFictitiousDomain::bind<Quadrilateral>(fluid::AnyFlow<Quadrilateral>&,
                                                                  const solid::StructureView<2>&) const;

}  // namespace coapt::interfaces
