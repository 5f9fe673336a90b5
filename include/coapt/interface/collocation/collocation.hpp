// Ties a structure to the fluid that it lies in, at the structure's nodes.
#pragma once

#include <vector>

#include "coapt/interface/collocation/placer.hpp"
#include "coapt/interface/collocation/slip.hpp"
#include "coapt/interface/link.hpp"

namespace coapt::interfaces {

/// What the `bind` of a method gives if the tie is all that it has. It refers to the flow and the structure.
template <CellType Cell>
class Collocation {
 public:
  static constexpr int dim = Cell::dim;

  Collocation(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure, Slip slip);
  Collocation(const fluid::AnyFlow<Cell>&&, const solid::StructureView<Cell::dim>&, Slip) = delete;

  /// Its flux is that of the slip alone.
  [[nodiscard]] Link link(const stepping::Step& step);

  void accept(const stepping::Step& /*step*/) const {}

  [[nodiscard]] const detail::Stage<Cell>& stage() const { return placer_.stage(); }

 private:
  /// The part of the structure that a node stands for.
  struct Share {
    double area = 0;
    Vec<dim> normal = Vec<dim>::Zero();  // the integral of n
    Mat<dim> across = Mat<dim>::Zero();  // the integral of n transpose(n)
  };

  template <CellType Face>
  static std::vector<Share> nodal_shares(const Mesh<Face, dim>& surface, const Nodal<dim>& points);

  [[nodiscard]] Mat<dim> stiffness(const Share& share, double h, const stepping::Step& step) const;

  const fluid::AnyFlow<Cell>* flow_;
  solid::StructureView<Cell::dim> structure_;
  Slip slip_;
  detail::Placer<Cell> placer_;
};

}  // namespace coapt::interfaces

#ifndef COAPT_COMPILED
#include "coapt/interface/collocation/collocation.ipp"
#endif
