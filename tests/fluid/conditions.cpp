// Boundary conditions, loads and materials on flows whose answer is known, and the errors that bad ones give.
#include <doctest/doctest.h>

#include <Eigen/IterativeLinearSolvers>
#include <limits>

#include "coapt/fem.hpp"
#include "coapt/post/measures.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/flows.hpp"

namespace {

using namespace coapt;
using testing::has_text;
using testing::refusal;
using Flow = fluid::NavierStokes<Triangle>;

static_assert(std::movable<Flow>);

void wall_in(auto& flow) {
  for (const auto& [tag, facets] : flow.mesh().tags()) {
    flow.set(tag, fluid::NoSlip{});
  }
}

TEST_CASE("a pressure drop accelerates a plug between oblique planes of symmetry") {
  const auto straight = support::irregular(support::cube<Triangle>(6));
  const Eigen::Rotation2Dd turn(0.4);
  auto points = straight.points();
  std::ranges::transform(points, points.begin(), [&](const Vec<2>& x) { return turn * x; });
  Mesh<Triangle> mesh{points, straight.cells()};
  for (const auto& [tag, facets] : straight.tags()) {
    mesh.tag(tag, facets);
  }
  Flow flow{mesh, {.density = 2, .viscosity = 0.1}, {}, {.tolerance = 1e-12}};
  flow.set("left", fluid::Pressure{6.0}, fluid::Backflow{0});
  flow.set("top", fluid::Symmetry{});
  flow.set("bottom", fluid::Symmetry{});
  for (int k = 0; k < 5; ++k) {
    flow.advance(stepping::Bdf2{0.1});
  }
  CHECK((flow.velocity().colwise() - turn * Vec<2>{1.5, 0}).norm() < 1e-9);
  CHECK(post::outflow(flow, "right") == approx(1.5));
}

TEST_CASE("the backflow term makes an inlet's pressure a total pressure") {
  const auto mesh = support::cube<Triangle>(4);
  Flow flow{mesh, {.density = 2, .viscosity = 0.1}};
  flow.set("left", fluid::TotalPressure{9.0});
  flow.set("top", fluid::Symmetry{});
  flow.set("bottom", fluid::Symmetry{});
  for (int k = 0; k < 100; ++k) {
    flow.advance(stepping::Bdf1{0.1});
  }
  CHECK(post::outflow(flow, "right") == approx(3));  // Bernoulli: rho u^2 / 2 = p
}

struct Thinning {
  double density = 1;
  double operator()(double shear_rate) const { return 1 + 1 / (1 + shear_rate); }
};

TEST_CASE("a traction shears a fluid of one's own") {
  const double rate = 3;
  const auto mesh = support::irregular(support::cube<Triangle>(5));
  const auto couette = [&](const Vec<2>& x) { return Vec<2>{rate * x.y(), 0}; };
  fluid::NavierStokes flow{mesh, Thinning{}};
  flow.set("bottom", fluid::NoSlip{});
  flow.set("left", fluid::Velocity{couette});
  flow.set("right", fluid::Velocity{couette});
  flow.set("top", fluid::Traction{Vec<2>{rate * Thinning{}(rate), -5}});
  flow.solve_steady();
  CHECK(fem::l2_distance(mesh, flow.velocity(), couette) < 1e-6);
  CHECK((flow.pressure().array() - 5).abs().maxCoeff() < 1e-5);
}

TEST_CASE("a closed box under gravity rests with a hydrostatic pressure of mean zero") {
  const auto mesh = support::irregular(support::cube<Triangle>(24));
  Flow flow{mesh, {.density = 1, .viscosity = 0.1}, {}, {.tolerance = 1e-11}};
  wall_in(flow);
  flow.set(fluid::BodyForce{Vec<2>{0, -10}});
  flow.advance(stepping::Bdf1{0.1});
  CHECK(flow.velocity().norm() < 1e-8);
  CHECK(fem::l2_distance(mesh, flow.pressure(), [](const Vec<2>& x) { return 5 - 10 * x.y(); }) < 1e-8);
}

TEST_CASE("a form and a solver of one's own plug in") {
  const auto mesh = support::cube<Triangle>(4);
  Flow flow{mesh, {.density = 1, .viscosity = 1}};
  flow.use(linalg::EigenSolver<Eigen::BiCGSTAB<linalg::SparseMatrix, Eigen::IncompleteLUT<double>>>{});
  flow.add(fem::WeakForm{[](const auto& u, const auto& v, const auto&) {
                           return Mat<3>(u.value * v.value * Vec<3>{4, 4, 0}.asDiagonal());
                         },
                         [](const auto& v, const auto&) { return Vec<3>{2 * v.value, 0, 0}; }});
  for (const auto& [tag, facets] : mesh.tags()) {
    flow.set(tag, fluid::Pressure{0.0}, fluid::Backflow{0});
  }
  flow.solve_steady();
  CHECK(post::outflow(flow, "right") == approx(0.5));  // drag 4 u balances the force 2
}

TEST_CASE("an unforced flow loses energy even as it re-enters an open boundary") {
  const auto mesh = support::cube<Triangle>(12);
  Flow flow{mesh, {.density = 1, .viscosity = 1e-4}, fluid::SupgPspg::thesis()};
  flow.start_from([](const Vec<2>& x) { return Vec<2>{std::sin(5 * x.y()), std::cos(4 * x.x())}; });
  for (int k = 0; k < 30; ++k) {
    const double before = post::kinetic_energy(flow);
    flow.advance(stepping::Bdf1{0.05});
    CHECK(post::kinetic_energy(flow) < before);
  }
}

TEST_CASE("fluxes into a closed domain must balance") {
  const auto mesh = support::cube<Triangle>(8);
  Flow flow{mesh, {.density = 1, .viscosity = 1}};
  wall_in(flow);
  flow.set("left", fluid::Velocity{[](const Vec<2>& x) { return Vec<2>{6 * x.y() * (1 - x.y()), 0}; }});
  flow.set("right", fluid::Velocity{Vec<2>{2, 0}});
  CHECK(has_text(refusal([&] { flow.advance(stepping::Bdf1{0.1}); }), "no open boundary"));
  CHECK(flow.time() == 0);
  flow.set("right", fluid::Velocity{Vec<2>{1, 0}});  // balances, though not once it is interpolated
  flow.advance(stepping::Bdf1{0.1});
  CHECK(flow.velocity().cwiseAbs().maxCoeff() < 2);
}

TEST_CASE("bad conditions and materials are named") {
  auto mesh = support::cube<Triangle>(3);
  mesh.tag("corner", [](const Vec<2>& x) { return x.x() == 0 || x.y() == 0; });
  CHECK(has_text(refusal([&] { Flow(mesh, {.density = 1, .viscosity = -1}); }), "viscosity"));
  CHECK(has_text(refusal([&] { Flow(mesh, {.density = 1, .viscosity = 1}, {.factor = 0}); }), "SUPG"));
  Flow flow{mesh, {.density = 1, .viscosity = 1}};
  CHECK(has_text(refusal([&] { flow.set("inlet", fluid::NoSlip{}); }), "bottom, corner, left, right, top"));
  CHECK(has_text(refusal([&] { flow.set("corner", fluid::Symmetry{}); }), "needs a plane"));
  flow.set("left", fluid::Pressure{std::numeric_limits<double>::quiet_NaN()});
  CHECK(has_text(refusal([&] { flow.set("corner", fluid::NoSlip{}); }), "share the facet"));
  CHECK(has_text(refusal([&] { flow.advance(stepping::Bdf1{0.1}); }), "'left' is not finite"));
}

TEST_CASE("a steady solve that runs out of iterations is an error") {
  const auto mesh = support::cube<Triangle>(8);
  Flow flow{mesh, {.density = 1, .viscosity = 1e-3}, {}, {.steady_iteration_limit = 2}};
  wall_in(flow);
  flow.set("top", fluid::Velocity{Vec<2>{1, 0}});
  CHECK_THROWS_AS(flow.solve_steady(), SolveError);
}

}  // namespace
