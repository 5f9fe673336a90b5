// The coupling schemes: their energy, their agreement, their tangent and their seams.
#include <doctest/doctest.h>

#include "coupling/rigs.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

namespace {

using namespace coapt;
using interfaces::FictitiousDomain;
using interfaces::SealedFictitiousDomain;

/// A leaflet that is bent by a force on its tip, and let go.
rigs::Beam plucked_leaflet() {
  auto leaflet = rigs::beam(mesh::segment({0.5, 0}, {0.5, 0.7}, 16));
  leaflet.set("start", solid::Clamped{});
  leaflet.set("end", solid::Force{Vec<2>{60, 0}});
  solid::solve_static(leaflet);
  leaflet.set("end", solid::Force{Vec<2>{0, 0}});
  return leaflet;
}

/// An undeformed ring that is being squashed.
rigs::Beam struck_ring() {
  auto ring = rigs::beam(mesh::circle({0.5, 0.5}, 0.25, 32), 5.6e5);
  Nodal<3> velocity = Nodal<3>::Zero(3, 32);
  velocity.topRows<2>() = Vec<2>{4, -4}.asDiagonal() * (solid::positions(ring).array() - 0.5).matrix();
  ring.motion().restart(Vector::Zero(velocity.size()), velocity.reshaped());
  return ring;
}

/// The energy of Theorem 6.1, in which the splitting adds tau^2 |elastic force|^2 / (2 mass).
double split_energy(const rigs::Flow& flow, const rigs::Beam& beam, double step) {
  const Vector force =
      beam.tangent(beam.motion().displacement().last(), 0).gradient.cwiseProduct(solid::StructureView(beam).mobility());
  const double splitting = (beam.mass().array() > 0).select(force.cwiseAbs2().cwiseQuotient(beam.mass()), 0).sum();
  return post::kinetic_energy(flow) + post::total_energy(beam) + step * step / 2 * splitting;
}

TEST_CASE_TEMPLATE("the explicit scheme gains no energy at any step size", Method, SealedFictitiousDomain,
                   FictitiousDomain) {
  const auto mesh = support::cube<Triangle>(12);
  for (const auto make : {plucked_leaflet, struck_ring}) {
    for (const double step : {1e-4, 1e-3, 1e-2, 1e-1}) {
      CAPTURE(step);
      CAPTURE(make == struck_ring);
      auto flow = rigs::box(mesh);
      auto beam = make();
      coupling::Explicit fsi{flow, beam, Method{}, stepping::Bdf1{step}};
      std::vector<double> energies{split_energy(flow, beam, step)};
      for (int k = 0; k < 60; ++k) {
        fsi.advance();
        energies.push_back(split_energy(flow, beam, step));
      }
      CHECK(std::ranges::max(energies) == energies.front());
      // The theorem does not cover a sealed region, where restoring the volume can hand back a little of what was lost.
      CHECK((fsi.jumps().size() > 0 || std::ranges::is_sorted(energies, std::greater{})));
    }
  }
}

template <template <class, class, class, class> class Scheme>
Vec<2> tip_after_release(int steps) {
  const auto mesh = support::cube<Triangle>(12);
  auto flow = rigs::box(mesh);
  auto leaflet = plucked_leaflet();
  using Chosen = Scheme<rigs::Flow, rigs::Beam, SealedFictitiousDomain, stepping::Bdf1>;
  rigs::march(Chosen{flow, leaflet, {}, stepping::Bdf1{0.02 / steps}}, steps);
  return post::displacement_at(leaflet, {0.5, 0.7});
}

TEST_CASE("the two split schemes agree, and approach the implicit one at first order or faster") {
  const auto gap = [](int steps) {
    return (tip_after_release<coupling::Explicit>(steps) - tip_after_release<coupling::Implicit>(steps)).norm();
  };
  CHECK((tip_after_release<coupling::Explicit>(20) - tip_after_release<coupling::SemiImplicit>(20)).norm() < 1e-8);
  CHECK(std::log2(gap(40) / gap(80)) > 0.85);
}

TEST_CASE("the implicit scheme follows the tangent of its residual") {
  auto flow = rigs::channel(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {12, 6}));
  flow.set("left", fluid::Pressure{10});
  auto valve = rigs::clamped(mesh::segment({1.03, 0}, {1.03, 1}, 12));
  coupling::Implicit fsi{flow, valve, SealedFictitiousDomain{}, stepping::Bdf1{0.01}};
  fsi.advance();
  // Under so small a load the equations are nearly linear. One step of Newton's method then leaves only what the
  // structure's own iteration does, and a second one removes that.
  CHECK(valve.displacement().norm() > 0);
  CHECK(fsi.statistics().counts["newton_iterations"] <= 3);
}

TEST_CASE("metres and centimetres give the same motion") {
  const auto deflection = [](double cm, double gram) {
    const double density = 100 * gram / (cm * cm * cm);
    const auto mesh = mesh::rectangle<Triangle>({0, 0}, {3 * cm, cm}, {36, 12});
    rigs::Flow flow{mesh, {.density = density, .viscosity = 10 * gram / cm}};
    flow.set("bottom", fluid::NoSlip{});
    flow.set("top", fluid::NoSlip{});
    flow.set("left", fluid::Pressure{3e5 * gram / cm});
    rigs::Beam valve{
        mesh::segment({1.53 * cm, 0}, {1.53 * cm, cm}, 23), {5.6e7 * gram / cm, 0.4}, {0.0212 * cm, density}};
    valve.set("start", solid::Clamped{});
    valve.set("end", solid::Pinned{});
    rigs::march(coupling::Implicit{flow, valve, SealedFictitiousDomain{}, stepping::Bdf2{2e-3}}, 20);
    return Nodal<2>(valve.displacement() / cm);
  };
  const Nodal<2> cgs = deflection(1, 1);
  CHECK(cgs.norm() > 0.1);
  CHECK((deflection(0.01, 0.001) - cgs).norm() < 1e-6 * cgs.norm());
}

/// Beads that share no force: a structure without angles.
struct Beads {
  static constexpr int dim = 2;
  static constexpr int block = 2;
  mesh::Curve curve = mesh::segment({0.2, 0.4}, {0.2, 0.6}, 4);
  solid::Motion state{10};

  [[nodiscard]] const mesh::Curve& mesh() const { return curve; }
  [[nodiscard]] static Vector mass() { return Vector::Constant(10, 0.01); }
  [[nodiscard]] static std::vector<bool> held() { return std::vector<bool>(10); }
  [[nodiscard]] static double energy(const Vector& /*d*/, double /*time*/) { return 0; }
  [[nodiscard]] static solid::Tangent tangent(const Vector& /*d*/, double /*time*/) { return {Vector::Zero(10), {}}; }
  [[nodiscard]] const solid::Motion& motion() const { return state; }
  [[nodiscard]] solid::Motion& motion() { return state; }
};

/// Lets the fluid through far more easily than along.
struct Sieve {
  template <fluid::Flow Flow, solid::Structure S>
  [[nodiscard]] auto bind(const Flow& flow, const S& structure) const {
    return interfaces::Collocation(flow, structure, {.normal = 10, .tangential = 0.1});
  }
};

TEST_CASE("a structure and an interface of one's own drift with a stream on quadrilaterals") {
  const auto mesh = support::cube<Quadrilateral>(8);
  const Vec<2> stream{1, 0.25};
  fluid::NavierStokes flow{mesh, fluid::Newtonian{.density = 100, .viscosity = 10}};
  for (const auto& [tag, facets] : mesh.tags()) {
    flow.set(tag, fluid::Velocity{stream});
  }
  flow.start_from(stream);
  Beads beads;
  rigs::march(coupling::Implicit{flow, beads, Sieve{}, stepping::Bdf2{0.02}}, 25);
  CHECK((solid::translations<Beads>(beads.state.velocity().last()).colwise() - stream).norm() < 1e-3);
}

TEST_CASE("a structure joins a running flow, but neither may then change on its own") {
  const auto mesh = support::cube<Triangle>(6);
  auto flow = rigs::box(mesh);
  auto leaflet = plucked_leaflet();
  flow.advance(stepping::Bdf1{0.5});
  coupling::Implicit fsi{flow, leaflet, SealedFictitiousDomain{}, stepping::Bdf1{0.01}};
  fsi.advance();
  CHECK(leaflet.time() == approx(0.51));
  solid::solve_static(leaflet);
  CHECK(testing::has_text(testing::refusal([&] { fsi.advance(); }), "moved after"));
  leaflet.set("end", solid::Pinned{});
  CHECK(testing::has_text(testing::refusal([&] { fsi.advance(); }), "supports changed"));
  flow.advance(stepping::Bdf1{0.01});
  CHECK(testing::has_text(testing::refusal([&] { fsi.advance(); }), "advance them together"));
}

}  // namespace
