// Pressures that jump across surfaces inside the mesh, and the forces on surfaces.
#include <doctest/doctest.h>

#include "coapt/post/force.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/flows.hpp"

namespace {

using namespace coapt;

/// The unit cube with a `sheet` across x = 1/2 that reaches up to y = `height`.
template <CellType Cell>
Mesh<Cell> divided(int divisions, double height = 1) {
  auto mesh = support::cube<Cell>(divisions);
  mesh.tag("sheet",
           mesh::facets_between(
               mesh, [](const auto& x) { return x.x() < 0.5; }, [&](const auto& x) { return x.y() <= height; }));
  return mesh;
}

/// The largest departure of the pressure from `before` and `after` the sheet.
double departure(const auto& flow, double before, double after) {
  double worst = 0;
  for (int cell = 0; cell < flow.mesh().cell_count(); ++cell) {
    for (const int node : flow.mesh().cells()[cell]) {
      const double exact = flow.mesh().map(cell).centre().x() < 0.5 ? before : after;
      worst = std::max(worst, std::abs(flow.pressure()[node] - exact));
    }
  }
  return worst;
}

TEST_CASE_TEMPLATE("a sheet in a fluid at rest bears an exact jump", Cell, Triangle, Quadrilateral, Tetrahedron,
                   Hexahedron) {
  constexpr int dim = Cell::dim;
  fluid::NavierStokes<Cell> flow{
      divided<Cell>(dim == 2 ? 24 : 6), {.density = 1, .viscosity = 0.1}, {}, {.tolerance = 1e-12}};
  flow.use(linalg::Multigrid<dim + 1>{});
  for (const auto& [tag, facets] : flow.mesh().tags()) {
    flow.set(tag, fluid::NoSlip{});
  }
  flow.set("sheet", fluid::PressureJump{});
  SUBCASE("pushed") {
    flow.set("sheet", fluid::Traction{Vec<dim>(-4 * Vec<dim>::UnitX())});
    flow.advance(stepping::Bdf1{0.1});
    CHECK(departure(flow, 2, -2) < 1e-8);
  }
  SUBCASE("held before a closed chamber") {
    flow.set("left", fluid::Pressure{4.0});
    flow.advance(stepping::Bdf1{0.1});
    CHECK(departure(flow, 4, 0) < 1e-8);
  }
  CHECK(flow.velocity().norm() < 1e-8);
  CHECK((post::force(flow, "sheet") - 4 * Vec<dim>::UnitX()).norm() < 1e-8);
}

TEST_CASE("a slit that nothing holds does not harm a smooth flow or its solver") {
  auto mesh = support::cube<Triangle>(32, support::Kovasznay::low, support::Kovasznay::high);
  auto whole = support::driven_by<support::Kovasznay>(mesh);
  auto slit = support::driven_by<support::Kovasznay>(mesh);
  const auto left = [](const Vec<2>& x) { return x.x() < 0; };
  const auto low = [](const Vec<2>& x) { return x.y() < 0.5; };
  slit.set(mesh::facets_between(mesh, left, [](const Vec<2>& x) { return x.y() <= 1; }), fluid::PressureJump{});
  slit.set(mesh::facets_between(mesh, low), fluid::PressureJump{});
  CHECK(slit.twins().size() == 24 + 33 + 1);
  whole.solve_steady();
  slit.solve_steady();
  const auto before = support::errors<support::Kovasznay>(whole);
  const auto after = support::errors<support::Kovasznay>(slit);
  CHECK(after.velocity < 1.1 * before.velocity);
  CHECK(after.pressure < 1.1 * before.pressure);
  CHECK(slit.statistics().counts["factorizations"] == 0);
  CHECK(slit.statistics().counts["linear_iterations"] < 1.5 * whole.statistics().counts["linear_iterations"]);
}

TEST_CASE("twins move together, and carry the fluid with a sheet that is driven") {
  fluid::NavierStokes<Triangle> flow{divided<Triangle>(8, 0.5), {.density = 1, .viscosity = 1}};
  flow.set("sheet", fluid::NoSlip{});
  flow.set("sheet", fluid::PressureJump{});
  flow.set(fluid::MeshMotion{[](const Vec<2>& x, double t) { return Vec<2>{t * x.y(), 0}; }}, {.driven = {"sheet"}});
  flow.advance(stepping::Bdf1{0.2});
  REQUIRE(flow.twins().size() == 4);
  for (const auto [original, twin] : flow.twins()) {
    const Vec<2> x = flow.mesh().points()[twin];
    CHECK(x == flow.mesh().points()[original]);
    CHECK(x.x() == approx(0.5 + 0.2 * x.y()));
    CHECK(flow.velocity()(0, twin) == approx(x.y()));
  }
  CHECK(post::force(flow, "sheet").x() < 0);
}

TEST_CASE("a flow's matrix widens to pairs of nodes, across a slit too") {
  fluid::NavierStokes<Triangle> flow{support::cube<Triangle>(4), {.density = 1, .viscosity = 1}};
  flow.set(mesh::facets_between(flow.mesh(), [](const Vec<2>& x) { return x.x() < 0.5; }), fluid::PressureJump{});
  const auto [original, twin] = flow.twins()[0];
  CHECK_THROWS_AS((void)flow.system().matrix(24, twin), InputError);
  flow.widen(std::vector<mesh::NodePair>{{twin, 24}});
  CHECK(flow.system().matrix(24, twin).isZero());
  CHECK(flow.system().matrix(original, 24).isZero());
  CHECK_THROWS_AS(flow.widen(std::vector<mesh::NodePair>{{0, 99}}), InputError);
  CHECK_NOTHROW(flow.advance(stepping::Bdf1{0.1}));
}

TEST_CASE("surfaces that cannot bear a jump are refused") {
  fluid::NavierStokes<Triangle> flow{divided<Triangle>(4), {.density = 1, .viscosity = 1}};
  const auto refuses = [](const auto& work, const char* text) {
    return testing::has_text(testing::refusal(work), text);
  };
  const auto& sheet = flow.reference_mesh().facets("sheet");
  CHECK(refuses([&] { flow.set("left", fluid::PressureJump{}); }, "on the boundary"));
  CHECK(refuses([&] { flow.set(std::vector{sheet[1]}, fluid::PressureJump{}); }, "free rim"));
  CHECK(refuses([&] { flow.set("sheet", fluid::Pressure{1.0}, fluid::Backflow{}); }, "Backflow"));
  CHECK(refuses([&] { (void)post::force(flow, "left"); }, "after a step"));
  CHECK(flow.twins().empty());
}

TEST_CASE_TEMPLATE("the forces of a Couette flow are exact", Cell, Triangle, Quadrilateral) {
  const auto couette = [](const Vec<2>& x) { return Vec<2>{3 * x.y(), 0}; };
  fluid::NavierStokes<Cell> flow{
      support::irregular(support::cube<Cell>(5)), {.density = 1, .viscosity = 2}, {}, {.tolerance = 1e-12}};
  flow.set("bottom", fluid::NoSlip{});
  flow.set("left", fluid::Velocity{couette});
  flow.set("right", fluid::Velocity{couette});
  flow.set("top", fluid::Traction{Vec<2>{6, -5}});
  flow.solve_steady();
  CHECK((post::force(flow, "bottom") - Vec<2>{6, -5}).norm() < 1e-8);
  CHECK((post::force(flow, "top") - Vec<2>{-6, 5}).norm() < 1e-8);
  flow.assemble(stepping::Bdf1{0.1}.step(0, 0), {.relaxation = {}, .grad_div = 1});  // a step that is never taken
  CHECK((post::force(flow, "left") - Vec<2>{-5, 6}).norm() < 1e-8);
}

}  // namespace
