// Flows on meshes that move.
#include <doctest/doctest.h>

#include <random>

#include "coapt/post/force.hpp"
#include "coapt/post/measures.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/flows.hpp"

namespace {

using namespace coapt;

template <CellType Cell, stepping::TimeIntegrator Integrator>
double disturbance_of_uniform_flow(const Integrator& integrator) {
  constexpr int dim = Cell::dim;
  const Vec<dim> stream = Vec<dim>::LinSpaced(1, 2);
  fluid::NavierStokes<Cell> flow{support::cube<Cell>(4), {.density = 2, .viscosity = 0.01}, {}, {.tolerance = 1e-13}};
  for (const auto& [tag, facets] : flow.mesh().tags()) {
    flow.set(tag, fluid::Velocity{stream});
  }
  flow.start_from(stream);
  std::mt19937 random(3);
  std::uniform_real_distribution<double> shift(-0.03, 0.03);
  flow.set(fluid::MeshMotion{
      [&](double) { return Vec<Cell::dim>(Vec<Cell::dim>::NullaryExpr([&] { return shift(random); })); }});
  for (int k = 0; k < 4; ++k) {
    flow.advance(integrator);
  }
  return (flow.velocity().colwise() - stream).norm() + flow.pressure().norm();
}

TEST_CASE_TEMPLATE("a uniform flow stays so under any motion", Cell, Triangle, Quadrilateral, Tetrahedron, Hexahedron) {
  CHECK(disturbance_of_uniform_flow<Cell>(stepping::Bdf1{0.05}) < 1e-11);
  CHECK(disturbance_of_uniform_flow<Cell>(stepping::Bdf2{0.05}) < 1e-11);
}

TEST_CASE_TEMPLATE("the error on a moving mesh is of second order", Cell, Triangle, Quadrilateral) {
  const auto orders = support::moving_errors<Cell>(32).orders_from(support::moving_errors<Cell>(16));
  CHECK(orders.velocity > 1.8);
  CHECK(orders.pressure > 1);
}

TEST_CASE("BDF1 and BDF2 keep their orders on a moving mesh") {
  CHECK(std::abs(support::order_in_time<Triangle, stepping::Bdf1>(12, 64, true) - 1) < 0.15);
  CHECK(std::abs(support::order_in_time<Triangle, stepping::Bdf2>(12, 64, true) - 2) < 0.15);
}

/// The left wall of the unit square, pushed to x = t^2.
template <class Side>
fluid::NavierStokes<Triangle> piston(Side side) {
  fluid::NavierStokes<Triangle> flow{
      support::irregular(support::cube<Triangle>(6)), {.density = 3, .viscosity = 0.1}, {}, {.tolerance = 1e-12}};
  flow.set("bottom", side);
  flow.set("top", side);
  flow.set("left", fluid::NoSlip{});
  flow.set(fluid::MeshMotion{[](double t) { return Vec<2>{t * t, 0}; }},
           {.driven = {"left"}, .sliding = {"bottom", "top"}});
  return flow;
}

TEST_CASE("a piston accelerates a plug and feels its inertia") {
  auto flow = piston(fluid::Symmetry{});
  for (int k = 0; k < 5; ++k) {
    flow.advance(stepping::Bdf2{0.1});
  }
  CHECK(flow.mesh().bounds().min().x() == approx(0.25));
  CHECK((flow.velocity().colwise() - Vec<2>{1, 0}).norm() < 1e-9);
  CHECK(fem::l2_distance(flow.mesh(), flow.pressure(), [](const Vec<2>& x) { return 6 * (1 - x.x()); }) < 1e-9);
  CHECK((post::force(flow, "left") - Vec<2>{-6 * 0.75, 0}).norm() < 1e-8);
}

TEST_CASE("a wall stays at rest under the nodes that slide along it") {
  auto flow = piston(fluid::NoSlip{});
  for (int k = 0; k < 3; ++k) {
    flow.advance(stepping::Bdf2{0.1});
  }
  CHECK(post::outflow(flow, "right") == approx(0.6));
  for (const int node : flow.mesh().nodes("top")) {
    CHECK((flow.velocity().col(node).norm() == 0) == (flow.reference_mesh().points()[node].x() > 0));
  }
}

TEST_CASE("a closed vessel may turn and be drained, but not be squeezed") {
  fluid::NavierStokes<Triangle> flow{support::cube<Triangle>(6), {.density = 1, .viscosity = 1}};
  for (const auto& [tag, facets] : flow.mesh().tags()) {
    flow.set(tag, fluid::NoSlip{});
  }
  SUBCASE("turned") {
    flow.set(fluid::MeshMotion{[](const Vec<2>& x, double t) { return Vec<2>(Eigen::Rotation2Dd(t) * x - x); }});
    for (int k = 0; k < 3; ++k) {
      flow.advance(stepping::Bdf1{0.2});
    }
    CHECK(std::abs(fem::mean(flow.mesh(), flow.pressure())) < 1e-12);
  }
  SUBCASE("squeezed") {
    flow.set(fluid::MeshMotion{[](const Vec<2>& x, double t) { return Vec<2>{t * t * (1 - x.x()), 0}; }});
    CHECK(testing::has_text(testing::refusal([&] { flow.advance(stepping::Bdf1{0.1}); }), "no open boundary"));
    CHECK(flow.mesh_displacement().isZero(0));
    CHECK(flow.mesh().points() == flow.reference_mesh().points());
    flow.set("right",
             fluid::Velocity{[](const Vec<2>& x, double t) { return Vec<2>{12 * t * x.y() * (1 - x.y()), 0}; }});
    for (int k = 0; k < 4; ++k) {
      CHECK_NOTHROW(flow.advance(stepping::Bdf1{0.1}));
    }
  }
}

TEST_CASE("a scheme may move the mesh again, and a tangle is named and leaves no trace") {
  fluid::NavierStokes<Triangle> flow{support::cube<Triangle>(2), {.density = 1, .viscosity = 1}};
  flow.set("left", fluid::NoSlip{});
  const stepping::Step step = flow.clock().next(stepping::Bdf1{0.5});
  flow.move(step, Nodal<2>::Constant(2, 9, 7));
  flow.move(step, Vector::Constant(18, 1));
  Nodal<2> crushing = Nodal<2>::Zero(2, 9);
  crushing(0, 4) = 2;
  CHECK_THROWS_WITH_AS(flow.move(step, crushing),
                       doctest::Contains("t = 0.5 the motion of the mesh inverts or flattens triangle"), TangledMesh);
  CHECK_THROWS_AS(flow.move(step, Nodal<2>::Zero(2, 8)), InputError);
  flow.assemble(step);
  flow.accept(step, flow.constrain(step).head<3>().replicate(9, 1));  // all moves with the wall
  CHECK(flow.mesh().points()[0] == Vec<2>{1, 1});
  CHECK(flow.velocity().col(0) == Vec<2>{2, 2});
}

}  // namespace
