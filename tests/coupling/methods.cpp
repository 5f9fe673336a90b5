// The methods that bring equations of their own, under each coupling scheme.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <string>
#include <vector>

#include "coupling/rigs.hpp"
#include "io/scratch.hpp"
#include "support/meshes.hpp"

namespace {

using namespace coapt;
using AnyMethod = interfaces::Any<rigs::Flow, rigs::Beam>;
using interfaces::PiecewiseConstantFictitiousDomain;
using AnyImplicit = coupling::Implicit<rigs::Flow, rigs::Beam, AnyMethod, stepping::Bdf1>;
using AnySemiImplicit = coupling::SemiImplicit<rigs::Flow, rigs::Beam, AnyMethod, stepping::Bdf1>;
using AnyExplicit = coupling::Explicit<rigs::Flow, rigs::Beam, AnyMethod, stepping::Bdf1>;

struct NamedMethod {
  std::string name;
  AnyMethod method;

  /// A unit square that suits the method, for the structure as it is now.
  [[nodiscard]] Mesh<Triangle> square(const rigs::Beam& beam, int divisions = 8) const {
    if (name != "ale") {
      return support::irregular(support::cube<Triangle>(divisions));
    }
    const Nodal<2> points = solid::positions(beam);
    const mesh::Curve curve{{points.colwise().begin(), points.colwise().end()}, beam.mesh().cells()};
    return mesh::fitted<Triangle>({0, 0}, {1, 1}, curve, {.size = 0.2, .grading = 0.5});
  }
};

std::vector<NamedMethod> extending_methods() {
  return {{"ale", AnyMethod{interfaces::Ale{}}},
          {"nxfem", AnyMethod{interfaces::NitscheXfem{}}},
          {"fd_p0", AnyMethod{PiecewiseConstantFictitiousDomain{}}}};
}

/// Bent by a force on its tip, and let go.
rigs::Beam released_leaflet() {
  auto leaflet = rigs::beam(mesh::segment({0.45, 0}, {0.45, 0.7}, 12));
  leaflet.set("start", solid::Clamped{});
  leaflet.set("end", solid::Force{Vec<2>{60, 0}});
  solid::solve_static(leaflet);
  leaflet.set("end", solid::Force{Vec<2>{0, 0}});
  return leaflet;
}

/// Undeformed, and being squashed.
rigs::Beam squashed_ring() {
  auto ring = rigs::beam(mesh::circle({0.5, 0.5}, 0.25, 24), 5.6e5);
  Nodal<3> velocity = Nodal<3>::Zero(3, 24);
  velocity.topRows<2>() = Vec<2>{4, -4}.asDiagonal() * (solid::positions(ring).array() - 0.5).matrix();
  ring.motion().restart(Vector::Zero(velocity.size()), velocity.reshaped());
  return ring;
}

/// How far each node has swung back after a fixed time. The fluid is light, so that its stabilisation hardly changes
/// with the step. Its cells are as short as the leaflet's, since a tight collocation locks in longer ones.
template <class Scheme>
Nodal<2> swing(const NamedMethod& chosen, int steps) {
  auto leaflet = released_leaflet();
  rigs::Flow flow{chosen.square(leaflet, 16), {.density = 1, .viscosity = 10}, {}, {.tolerance = 1e-10}};
  for (const char* wall : {"left", "right", "bottom", "top"}) {
    flow.set(wall, fluid::NoSlip{});
  }
  const Nodal<2> start = leaflet.displacement();
  rigs::march(Scheme{flow, leaflet, chosen.method, stepping::Bdf1{0.05 / steps}}, steps);
  return leaflet.displacement() - start;
}

TEST_CASE("with every method the split schemes agree, and approach the implicit one at first order or better") {
  for (const NamedMethod& chosen : extending_methods()) {
    CAPTURE(chosen.name);
    CHECK((swing<AnyExplicit>(chosen, 20) - swing<AnySemiImplicit>(chosen, 20)).norm() < 1e-8);
    std::vector<double> gaps;
    for (const int steps : {20, 40, 80}) {
      const Nodal<2> implicit = swing<AnyImplicit>(chosen, steps);
      gaps.push_back((swing<AnyExplicit>(chosen, steps) - implicit).norm() / implicit.norm());
    }
    CHECK(gaps[1] < gaps[0] / 2);
    CHECK(gaps[2] < gaps[1] / 2);
    CHECK(gaps[2] < 0.01);
  }
}

/// The energy in a closed box, at the start and after each step. A split scheme adds tau^2 |elastic force|^2 / (2 mass)
/// to it (Theorem 6.1).
template <class Scheme>
std::vector<double> boxed_energies(const NamedMethod& chosen, rigs::Beam beam, double step) {
  auto flow = rigs::box(chosen.square(beam));
  const double lag = std::same_as<Scheme, AnyImplicit> ? 0 : step;
  const auto energy = [&] {
    const Vector force = beam.tangent(beam.motion().displacement().last(), 0)
                             .gradient.cwiseProduct(solid::StructureView(beam).mobility());
    const double splitting = (beam.mass().array() > 0).select(force.cwiseAbs2().cwiseQuotient(beam.mass()), 0).sum();
    return post::kinetic_energy(flow) + post::total_energy(beam) + lag * lag / 2 * splitting;
  };
  Scheme fsi{flow, beam, chosen.method, stepping::Bdf1{step}};
  std::vector<double> energies{energy()};
  for (int k = 0; k < 15; ++k) {
    fsi.advance();
    energies.push_back(energy());
  }
  return energies;
}

TEST_CASE("no method gains energy in a closed box, with any scheme or step") {
  for (const NamedMethod& chosen : extending_methods()) {
    for (const auto make : {released_leaflet, squashed_ring}) {
      for (const double step : {1e-4, 3e-3, 1e-1}) {
        CAPTURE(chosen.name);
        CAPTURE(make == squashed_ring);
        CAPTURE(step);
        CHECK(std::ranges::is_sorted(boxed_energies<AnyImplicit>(chosen, make(), step), std::greater{}));
        CHECK(std::ranges::is_sorted(boxed_energies<AnySemiImplicit>(chosen, make(), step), std::greater{}));
        CHECK(std::ranges::is_sorted(boxed_energies<AnyExplicit>(chosen, make(), step), std::greater{}));
      }
    }
  }
}

TEST_CASE("with every method the implicit scheme needs few Newton iterations") {
  for (const NamedMethod& chosen : extending_methods()) {
    CAPTURE(chosen.name);
    auto leaflet = released_leaflet();
    auto flow = rigs::box(chosen.square(leaflet));
    AnyImplicit fsi{flow, leaflet, chosen.method, stepping::Bdf1{0.01}};
    constexpr int steps = 10;
    rigs::march(fsi, steps);
    // Each linear solve is asked for four digits, and the step for ten.
    CHECK(fsi.statistics().counts["newton_iterations"] <= 4 * steps);
  }
}

struct ShutValve {
  double leak = 0;
  Nodal<2> displacement;
};

/// At rest under a pressure.
ShutValve shut_valve(const NamedMethod& chosen, double pressure = 1e4) {
  auto valve = rigs::clamped(mesh::segment({0.45, 0}, {0.45, 1}, 20));
  auto flow = rigs::channel(chosen.square(valve), 1000);
  flow.set("left", fluid::Pressure{pressure});
  rigs::march(AnyImplicit{flow, valve, chosen.method, stepping::Bdf1{0.05}}, 30);
  return {.leak = std::abs(post::outflow(flow, "right")), .displacement = valve.displacement()};
}

TEST_CASE("a shut valve leaks under 1 % of what fd lets through with fd_p0, and nothing with ale or nxfem") {
  const ShutValve plain = shut_valve({"fd", AnyMethod{interfaces::FictitiousDomain{}}});
  const ShutValve sealed = shut_valve({"sealed", AnyMethod{interfaces::SealedFictitiousDomain{}}});
  for (const NamedMethod& chosen : extending_methods()) {
    CAPTURE(chosen.name);
    const ShutValve found = shut_valve(chosen);
    if (chosen.name == "fd_p0") {
      CHECK(found.leak < 0.01 * plain.leak);
    } else {
      CHECK(found.leak < 1e-6 * plain.leak);
      CHECK((found.displacement - sealed.displacement).norm() < 1e-6 * sealed.displacement.norm());
    }
  }
}

TEST_CASE("a valve that is loaded suddenly, in long steps, finds the same rest with every method that seals") {
  const std::vector<NamedMethod> methods = extending_methods();
  for (const double pressure : {3e4, 1e5, 3e5}) {
    CAPTURE(pressure);
    const Nodal<2> sealed =
        shut_valve({"sealed", AnyMethod{interfaces::SealedFictitiousDomain{}}}, pressure).displacement;
    for (const NamedMethod& chosen : {methods[0], methods[1]}) {
      CAPTURE(chosen.name);
      CHECK((shut_valve(chosen, pressure).displacement - sealed).norm() < 1e-6 * sealed.norm());
    }
  }
}

TEST_CASE("the methods that replace cell integrals refuse a form that was added to the flow") {
  for (const NamedMethod& chosen : extending_methods()) {
    CAPTURE(chosen.name);
    auto leaflet = released_leaflet();
    auto flow = rigs::box(chosen.square(leaflet));
    AnyImplicit fsi{flow, leaflet, chosen.method, stepping::Bdf1{0.01}};
    flow.add([](const auto& /*cells*/, auto& /*local*/) {});
    CHECK(testing::has_text(testing::refusal([&] { fsi.advance(); }), "added to the flow") == (chosen.name != "ale"));
  }
}

TEST_CASE("fd_p0 refuses parameters out of range") {
  const auto refusal = [](const PiecewiseConstantFictitiousDomain& method) {
    auto flow = rigs::box(support::cube<Triangle>(4));
    auto valve = rigs::clamped(mesh::segment({0.4, 0}, {0.4, 1}, 8));
    return testing::refusal([&] { return method.bind(flow, valve); });
  };
  CHECK(testing::has_text(refusal({.pressure_penalty = 0}), "the pressure's jumps"));
  CHECK(testing::has_text(refusal({.epsilon = 0}), "epsilon"));
  CHECK(testing::has_text(refusal({.epsilon = 2}), "epsilon"));
  CHECK(testing::has_text(refusal({.slip = {.normal = 0, .tangential = 1}}), "normal slip"));
}

}  // namespace
