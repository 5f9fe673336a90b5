// The fictitious-domain method of the Thesis (5.3.2.1), plain and with its stabilisation (6.6).
#pragma once

#include <memory>

#include "coapt/interface/any.hpp"
#include "coapt/interface/band.hpp"
#include "coapt/interface/collocation.hpp"
#include "coapt/interface/slip.hpp"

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

/// The pressure stays continuous, so the structure leaks under a pressure difference.
struct FictitiousDomain {
  Slip slip{.normal = 1e-3, .tangential = 1e-3};  ///< small enough to give the answer of a Lagrange multiplier

  template <CellType Cell>
  [[nodiscard]] AnyBound bind(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) const {
    return AnyBound(std::make_shared<detail::PlainCollocation<Cell>>(flow, structure, slip));
  }
};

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

/// Stems the leak with grad-div everywhere, and with less PSPG and more grad-div near the structure.
struct StabilizedFictitiousDomain {
  double epsilon = 1e-4;  ///< lambda_M near the structure; the smaller, the less leak and the more locking
  int layers = 2;         ///< of cells on each side, the cut ones counting as the first
  /// The leak that remains follows the normal slip. A tight tangential one on top of grad-div locks the flow.
  Slip slip{.normal = 1e-3, .tangential = 1};

  template <CellType Cell>
  [[nodiscard]] AnyBound bind(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) const {
    return AnyBound(std::make_shared<detail::StabilizedCollocation<Cell>>(flow, structure, slip, epsilon, layers));
  }
};

}  // namespace coapt::interfaces
