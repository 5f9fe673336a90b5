// A flow of a chosen material with a chosen stabilisation. flow.hpp has all that it can do.
#pragma once

#include <utility>

#include "coapt/fluid/flow.hpp"

namespace coapt::fluid {

/// An incompressible flow of a Viscosity, on linear elements with a Stabilization.
template <CellType C, Viscosity Model = Newtonian, Stabilization Terms = SupgPspg>
class NavierStokes : public AnyFlow<C> {
 public:
  /// Whether the stabilisation lets the assembly take one cell in each SIMD lane.
  static constexpr bool vectorized = detail::TakesPacks<Terms>;

  NavierStokes(Mesh<C> mesh, Model model, Terms terms = {}, Options options = {})
      : AnyFlow<C>(std::move(mesh), AnyViscosity(model), detail::make_kernel<C>(std::move(terms)), options),
        model_(std::move(model)) {}

  [[nodiscard]] const Model& material() const { return model_; }

 private:
  Model model_;
};

}  // namespace coapt::fluid
