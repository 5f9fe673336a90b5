// The bodies of what fictitious_domain.hpp declares.
#pragma once

#include <memory>

#include "coapt/interface/collocation/band.hpp"
#include "coapt/interface/fictitious_domain.hpp"

namespace coapt::interfaces {

namespace detail {

template <CellType Cell>
class PlainCollocation : public Collocation<Cell> {
 public:
  using Collocation<Cell>::Collocation;

  [[nodiscard]] Link link(const stepping::Step& step) {
    Link result = Collocation<Cell>::link(step);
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
class StabilizedCollocation : public Collocation<Cell> {
 public:
  StabilizedCollocation(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure, Slip slip,
                        double epsilon, int layers)
      : Collocation<Cell>(flow, structure, slip), epsilon_(epsilon), layers_(layers) {
    require(epsilon_ > 0 && epsilon_ <= 1, "epsilon must lie above 0 and at most at 1, not {}", epsilon_);
    require(layers_ >= 1, "the stabilised band needs at least one layer, not {}", layers_);
  }

  [[nodiscard]] Link link(const stepping::Step& step) {
    Link result = Collocation<Cell>::link(step);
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
