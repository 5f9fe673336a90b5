// The ways in which a system can solve its step.
#pragma once

#include <concepts>
#include <memory>

#include "coapt/coupling/accelerators/aitken.hpp"
#include "coapt/coupling/algorithms/implicit_step.hpp"
#include "coapt/coupling/algorithms/partitioned_step.hpp"
#include "coapt/coupling/algorithms/split_step.hpp"

namespace coapt::coupling {
namespace strategies {

/// Accurate at any step that resolves the motion.
struct Implicit {
  template <int Dim>
  [[nodiscard]] auto algorithm() const {
    return detail::implicit_step<Dim>();
  }
};

/// Stable at any step with Bdf1, but accurate only when the step resolves the structure's motion in a vacuum.
struct SemiImplicit {
  template <int Dim>
  [[nodiscard]] auto algorithm() const {
    return detail::split_step<Dim>(detail::ElasticForce::evaluated);
  }
};

/// As SemiImplicit, but the fluid needs nothing from the structure except its mass and its motion.
struct Explicit {
  template <int Dim>
  [[nodiscard]] auto algorithm() const {
    return detail::split_step<Dim>(detail::ElasticForce::recovered);
  }
};

/// As accurate as Implicit, and slower, but each solver sees only loads or displacements.
template <Accelerator A = Aitken>
struct Partitioned {
  A accelerator{};
  IterationOptions options{};

  template <int Dim>
  [[nodiscard]] auto algorithm() const {
    return detail::partitioned_step<Dim>(options, {}, AnyAccelerator(accelerator));
  }
};

Partitioned() -> Partitioned<>;
template <class A, class... Options>
Partitioned(A, Options...) -> Partitioned<A>;

}  // namespace strategies

template <class S, int Dim>
concept Strategy = requires(const S& strategy) {
  { strategy.template algorithm<Dim>() } -> std::same_as<std::unique_ptr<detail::Algorithm<Dim>>>;
};

}  // namespace coapt::coupling
