// The short forms of a System that has one immersed structure. strategies.hpp says what each is good for.
#pragma once

#include <memory>
#include <utility>

#include "coapt/coupling/system.hpp"

namespace coapt::coupling {

/// A system that gives back its parts with their own types.
template <fluid::Flow F, solid::Structure S, interfaces::InterfaceOperator<F, S> Method>
class Scheme : public System<typename F::Cell> {
 public:
  [[nodiscard]] const F& flow() const { return *flow_; }
  [[nodiscard]] const S& structure() const { return *structure_; }
  /// The method as it is bound to the two.
  [[nodiscard]] const auto& method() const { return std::as_const(*bound_); }

 protected:
  template <stepping::TimeIntegrator Integrator>
  Scheme(F& flow, S& structure, const Method& method, Integrator integrator,
         std::unique_ptr<detail::Algorithm<F::dim>> algorithm)
      : Scheme::System(flow, stepping::AnyIntegrator(std::move(integrator)), std::move(algorithm)),
        flow_(&flow),
        structure_(&structure),
        bound_(interfaces::detail::bind_shared(method, flow, structure)) {
    this->add(structure, interfaces::AnyBound(bound_));
  }

 private:
  const F* flow_;
  const S* structure_;
  std::shared_ptr<decltype(std::declval<const Method&>().bind(std::declval<F&>(), std::declval<S&>()))> bound_;
};

template <fluid::Flow F, solid::Structure S, interfaces::InterfaceOperator<F, S> Method,
          stepping::TimeIntegrator Integrator>
struct Implicit : Scheme<F, S, Method> {
  Implicit(F& flow, S& structure, const Method& method, Integrator integrator)
      : Implicit::Scheme(flow, structure, method, std::move(integrator), strategies::Implicit{}.algorithm<F::dim>()) {}
};

template <fluid::Flow F, solid::Structure S, interfaces::InterfaceOperator<F, S> Method,
          stepping::TimeIntegrator Integrator>
struct SemiImplicit : Scheme<F, S, Method> {
  SemiImplicit(F& flow, S& structure, const Method& method, Integrator integrator)
      : SemiImplicit::Scheme(flow, structure, method, std::move(integrator),
                             strategies::SemiImplicit{}.algorithm<F::dim>()) {}
};

template <fluid::Flow F, solid::Structure S, interfaces::InterfaceOperator<F, S> Method,
          stepping::TimeIntegrator Integrator>
struct Explicit : Scheme<F, S, Method> {
  Explicit(F& flow, S& structure, const Method& method, Integrator integrator)
      : Explicit::Scheme(flow, structure, method, std::move(integrator), strategies::Explicit{}.algorithm<F::dim>()) {}
};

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
