// The schemes that advance a flow and an immersed structure together. any_scheme.hpp has all that they can do.
#pragma once

#include <memory>
#include <utility>

#include "coapt/coupling/accelerators/aitken.hpp"
#include "coapt/coupling/algorithms/implicit_step.hpp"
#include "coapt/coupling/algorithms/partitioned_step.hpp"
#include "coapt/coupling/algorithms/split_step.hpp"
#include "coapt/coupling/any_scheme.hpp"

namespace coapt::coupling {

/// A scheme that gives back its parts with their own types.
template <fluid::Flow F, solid::Structure S, interfaces::InterfaceOperator<F, S> Method>
class Scheme : public AnyScheme<typename F::Cell> {
 public:
  [[nodiscard]] const F& flow() const { return *flow_; }
  [[nodiscard]] const S& structure() const { return *structure_; }
  /// The method as it is bound to the two.
  [[nodiscard]] const auto& method() const { return std::as_const(*bound_); }

 protected:
  using Algorithm = std::unique_ptr<detail::Algorithm<F::dim>>;

  template <stepping::TimeIntegrator Integrator>
  Scheme(F& flow, S& structure, const Method& method, Integrator integrator, Algorithm algorithm)
      : Scheme(interfaces::detail::bind_shared(method, flow, structure), flow, structure,
               stepping::AnyIntegrator(std::move(integrator)), std::move(algorithm)) {}

 private:
  using Bound = decltype(std::declval<const Method&>().bind(std::declval<F&>(), std::declval<S&>()));

  Scheme(std::shared_ptr<Bound> bound, F& flow, S& structure, stepping::AnyIntegrator integrator, Algorithm algorithm)
      : Scheme::AnyScheme(flow, structure, interfaces::AnyBound(bound), std::move(integrator), std::move(algorithm)),
        flow_(&flow),
        structure_(&structure),
        bound_(std::move(bound)) {}

  const F* flow_;
  const S* structure_;
  std::shared_ptr<Bound> bound_;
};

/// Accurate at any step that resolves the motion.
template <fluid::Flow F, solid::Structure S, interfaces::InterfaceOperator<F, S> Method,
          stepping::TimeIntegrator Integrator>
struct Implicit : Scheme<F, S, Method> {
  Implicit(F& flow, S& structure, const Method& method, Integrator integrator)
      : Implicit::Scheme(flow, structure, method, std::move(integrator), detail::implicit_step<F::dim>()) {}
};

/// Stable at any step with Bdf1, but accurate only when the step resolves the structure's motion in a vacuum.
template <fluid::Flow F, solid::Structure S, interfaces::InterfaceOperator<F, S> Method,
          stepping::TimeIntegrator Integrator>
struct SemiImplicit : Scheme<F, S, Method> {
  SemiImplicit(F& flow, S& structure, const Method& method, Integrator integrator)
      : SemiImplicit::Scheme(flow, structure, method, std::move(integrator),
                             detail::split_step<F::dim>(detail::ElasticForce::evaluated)) {}
};

/// As SemiImplicit, but the fluid needs nothing from the structure except its mass and its motion.
template <fluid::Flow F, solid::Structure S, interfaces::InterfaceOperator<F, S> Method,
          stepping::TimeIntegrator Integrator>
struct Explicit : Scheme<F, S, Method> {
  Explicit(F& flow, S& structure, const Method& method, Integrator integrator)
      : Explicit::Scheme(flow, structure, method, std::move(integrator),
                         detail::split_step<F::dim>(detail::ElasticForce::recovered)) {}
};

/// As accurate as Implicit, and slower, but each solver sees only loads or displacements.
template <fluid::Flow F, solid::Structure S, interfaces::InterfaceOperator<F, S> Method,
          stepping::TimeIntegrator Integrator, Accelerator A = Aitken>
struct Partitioned : Scheme<F, S, Method> {
  /// With a responder, the structure only gives the mesh and the supports, and follows the answers.
  Partitioned(F& flow, S& structure, const Method& method, Integrator integrator, A accelerator = A(),
              IterationOptions options = {}, Responder<S::dim> responder = {})
      : Partitioned::Scheme(
            flow, structure, method, std::move(integrator),
            detail::partitioned_step(options, std::move(responder), AnyAccelerator(std::move(accelerator)))) {}
};

}  // namespace coapt::coupling
