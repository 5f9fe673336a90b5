// Nitsche-XFEM (Thesis, Algorithm 5.3): the cells that the structure meets are cut, and each side has its own unknowns.
#pragma once

#include <memory>

#include "coapt/interface/any.hpp"
#include "coapt/interface/link.hpp"
#include "coapt/interface/xfem/penalties.hpp"

namespace coapt::interfaces {

namespace detail {

template <CellType Cell>
class CutFlow;

}  // namespace detail

/// Second order in space, since the pressure jumps and the velocity kinks where they should. The flow assembles its
/// usual system, and the cells around the structure are then taken out of it and put back in pieces.
struct NitscheXfem {
  Penalties penalties{};

  template <CellType Cell>
  class Bound : public AnyBound {
   public:
    Bound(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure, Penalties given);

    /// The velocity and the pressure at a point of a cell, on the point's side of the structure. In a cut cell they
    /// differ from what the flow's own nodes interpolate.
    [[nodiscard]] Vec<3> value(int cell, const Vec<2>& x) const;

   private:
    explicit Bound(const std::shared_ptr<detail::CutFlow<Cell>>& cut);

    std::shared_ptr<const detail::CutFlow<Cell>> cut_;
  };

  /// Only triangles can be cut.
  template <std::same_as<Triangle> Cell>
  [[nodiscard]] Bound<Cell> bind(const fluid::AnyFlow<Cell>& flow,
                                 const solid::StructureView<Cell::dim>& structure) const {
    return {flow, structure, penalties};
  }
};

}  // namespace coapt::interfaces

#ifndef COAPT_COMPILED
#include "coapt/interface/nitsche_xfem.ipp"
#endif
