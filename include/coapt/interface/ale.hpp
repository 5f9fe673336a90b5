// The fitted method (Thesis, Algorithm 5.1): the structure is a surface of the fluid's mesh, which moves with it.
#pragma once

#include <string>
#include <vector>

#include "coapt/fluid/motion/motion.hpp"
#include "coapt/interface/any.hpp"
#include "coapt/mesh/search/locator.hpp"

namespace coapt::interfaces {

namespace detail {

template <CellType Cell>
AnyBound fit(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure,
             const std::vector<std::string>& sliding, const fluid::detail::AnyLifting<Cell>& lifting);

}  // namespace detail

/// Each cell of the structure must be a facet of the mesh. Binding slits the flow's mesh there, so that the pressure
/// can jump. The two velocities are equal at every node, with no penalty.
template <class L = fluid::Elastic>
struct Ale {
  L lifting{};
  std::vector<std::string> sliding{};  ///< planes of the boundary along which the mesh may slide

  template <CellType Cell>
    requires fluid::Lifting<L, Cell>
  [[nodiscard]] AnyBound bind(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) const {
    return detail::fit<Cell>(flow, structure, sliding, fluid::detail::any_lifting<Cell>(lifting));
  }
};

Ale() -> Ale<>;
template <class L, class... Sliding>
Ale(L, Sliding...) -> Ale<L>;

}  // namespace coapt::interfaces

#ifndef COAPT_COMPILED
#include "coapt/interface/ale.ipp"
#endif
