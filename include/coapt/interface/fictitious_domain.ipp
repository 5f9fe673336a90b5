// The bodies of what fictitious_domain.hpp declares.
#pragma once

#include <memory>

#include "coapt/contact/skin.hpp"
#include "coapt/interface/collocation/band.hpp"
#include "coapt/interface/fictitious_domain.hpp"
#include "coapt/interface/layers/passage.hpp"

namespace coapt::interfaces {

namespace detail {

/// A tie under a continuous pressure, whose subscale carries a flux through the structure besides the slip.
template <CellType Cell>
class PorousCollocation : public Collocation<Cell> {
 public:
  PorousCollocation(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure, Slip slip)
      : Collocation<Cell>(flow, structure, slip),
        flow_(&flow),
        structure_(structure),
        surface_(contact::detail::skin_of(structure).faces()) {}

  [[nodiscard]] Link link(const stepping::Step& step) {
    Link result = Collocation<Cell>::link(step);
    result.flux = [this, points = structure_.positions(result.placement), size = result.cell_size](const Vector& x,
                                                                                                   const Vector& w) {
      return passage(*flow_, this->stage().locator(), surface_.placed(this->stage().locator(), points, size), x,
                     Nodal<Cell::dim>(structure_.translations(w)));
    };
    return result;
  }

 private:
  const fluid::AnyFlow<Cell>* flow_;
  solid::StructureView<Cell::dim> structure_;
  CutSurface<Cell::dim> surface_;
};

template <CellType Cell>
class PlainCollocation : public PorousCollocation<Cell> {
 public:
  using PorousCollocation<Cell>::PorousCollocation;

  [[nodiscard]] Link link(const stepping::Step& step) {
    Link result = PorousCollocation<Cell>::link(step);
    if constexpr (Cell::dim == 2) {  // around a surface the band is too dear to factorise
      result.patch = detail::band_unknowns(this->stage().mesh(), result, 2);
    }
    return result;
  }
};

}  // namespace detail

template <CellType Cell>
AnyBound FictitiousDomain::bind(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) const {
  return AnyBound(std::make_shared<detail::PlainCollocation<Cell>>(flow, structure, slip));
}

namespace detail {

template <CellType Cell>
class StabilizedCollocation : public PorousCollocation<Cell> {
 public:
  StabilizedCollocation(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure, Slip slip,
                        double epsilon, int layers)
      : PorousCollocation<Cell>(flow, structure, slip), epsilon_(epsilon), layers_(layers) {
    require(epsilon_ > 0 && epsilon_ <= 1, "epsilon must lie above 0 and at most at 1, not {}", epsilon_);
    require(layers_ >= 1, "the stabilised band needs at least one layer, not {}", layers_);
  }

  [[nodiscard]] Link link(const stepping::Step& step) {
    Link result = PorousCollocation<Cell>::link(step);
    result.reinforcement = {.relaxation = detail::band(this->stage().mesh(), result, layers_, epsilon_), .grad_div = 1};
    result.patch = detail::band_unknowns(this->stage().mesh(), result, layers_);
    return result;
  }

 private:
  double epsilon_;
  int layers_;
};

}  // namespace detail

template <CellType Cell>
AnyBound StabilizedFictitiousDomain::bind(fluid::AnyFlow<Cell>& flow,
                                          const solid::StructureView<Cell::dim>& structure) const {
  return AnyBound(std::make_shared<detail::StabilizedCollocation<Cell>>(flow, structure, slip, epsilon, layers));
}

}  // namespace coapt::interfaces
