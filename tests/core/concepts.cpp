#include <doctest/doctest.h>

#include <concepts>

#include "coapt/coupling/accelerators/accelerator.hpp"
#include "coapt/coupling/solvers.hpp"
#include "coapt/fluid/navier_stokes.hpp"
#include "coapt/fluid/stabilization.hpp"
#include "coapt/fluid/viscosity.hpp"
#include "coapt/linalg/linear_solver.hpp"
#include "coapt/solid/materials/material.hpp"
#include "coapt/solid/volume/body.hpp"
#include "coapt/solid/volume/obstacle.hpp"
#include "coapt/time/step.hpp"

using namespace coapt;

namespace {

/// Copying this asks each concept about it. One that began by asking whether it can be copied would depend on itself.
struct MadeFromAnyModel {
  MadeFromAnyModel(const coupling::Accelerator auto& /*model*/) {}
  MadeFromAnyModel(const coupling::StepSolver<3> auto& /*model*/) {}
  MadeFromAnyModel(const fluid::Stabilization auto& /*model*/) {}
  MadeFromAnyModel(const fluid::Viscosity auto& /*model*/) {}
  MadeFromAnyModel(const linalg::LinearSolver<3> auto& /*model*/) {}
  MadeFromAnyModel(const solid::Material auto& /*model*/) {}
  MadeFromAnyModel(const solid::VolumeMaterial auto& /*model*/) {}
  MadeFromAnyModel(const solid::Obstacle<3> auto& /*model*/) {}
  MadeFromAnyModel(const solid::ContactLaw auto& /*model*/) {}
  MadeFromAnyModel(const stepping::TimeIntegrator auto& /*model*/) {}
};

struct DerivedFlow : fluid::NavierStokes<Hexahedron, fluid::CarreauYasuda> {};

struct OnlyLikeAFlow {
  using Cell = Triangle;
};

}  // namespace

TEST_CASE("a class that is made from any model of a concept can be copied") {
  CHECK(std::copyable<MadeFromAnyModel>);
  CHECK(std::convertible_to<fluid::Newtonian, MadeFromAnyModel>);
  CHECK_FALSE(std::convertible_to<int, MadeFromAnyModel>);
}

TEST_CASE("a Flow is a NavierStokes of any material, or derived from one") {
  CHECK(fluid::Flow<fluid::NavierStokes<Triangle>>);
  CHECK(fluid::Flow<DerivedFlow>);
  CHECK_FALSE(fluid::Flow<OnlyLikeAFlow>);
  CHECK_FALSE(fluid::Flow<int>);
}
