// A flow within a compliant wall: its loads, its added mass, and the scheme around solvers of one's own.
#include <doctest/doctest.h>

#include "coapt/coupling.hpp"
#include "coapt/mesh.hpp"
#include "coapt/post/measures.hpp"
#include "support/approx.hpp"
#include "support/space.hpp"

namespace walls {

using namespace coapt;
using Channel = fluid::NavierStokes<Triangle>;

/// A piston on a spring at x = 1, by backward Euler. It has no derivative, and a mesh of its own.
struct Piston {
  static constexpr double mass = 0.02;
  static constexpr double spring = 50;
  mesh::Curve curve = mesh::segment({1, 0}, {1, 1}, 2);
  double before = 0, now = 0, next = 0;

  [[nodiscard]] const mesh::Curve& mesh() const { return curve; }
  [[nodiscard]] static Nodal<2> at(double place) { return Vec<2>{place, 0}.replicate(1, 3); }
  [[nodiscard]] Nodal<2> forecast(const stepping::Step& /*step*/) const { return at(2 * now - before); }

  Nodal<2> respond(const stepping::Step& step, const Nodal<2>& loads) {
    const double inertia = mass * step.rate * step.rate;
    return at(next = (loads.row(0).sum() + inertia * (2 * now - before)) / (spring + inertia));
  }

  void accept() { before = std::exchange(now, next); }
};

/// A column of unit density between planes, from a pressure at its left end to the piston.
Channel column(double pressure) {
  Channel flow{mesh::rectangle<Triangle>({0, 0}, {1, 1}, {6, 5}), fluid::Newtonian{1, 0.01}};
  flow.set("bottom", fluid::Symmetry{});
  flow.set("top", fluid::Symmetry{});
  flow.set("left", fluid::Pressure{pressure}, fluid::Backflow{0});
  return flow;
}

const fluid::OnTags& piston_tags() {
  static const fluid::OnTags tags{{"right"}, {"bottom", "top"}};
  return tags;
}

TEST_CASE("a light piston swings with the mass of the column that it holds, as that grows") {
  constexpr double step = 0.02;
  Channel flow = column(5);
  coupling::DirichletNeumann fsi{coupling::Lumen{flow, piston_tags()}, Piston{}, stepping::Bdf1(step),
                                 coupling::IqnIls{}, coupling::IterationOptions{.tolerance = 1e-9}};
  double before = 0;
  double now = 0;
  for (int k = 0; k < 25; ++k) {
    fsi.advance();
    double next = now;
    for (int pass = 0; pass < 20; ++pass) {
      const double inertia = (Piston::mass + 1 + next) / (step * step);
      next = (5 + inertia * (2 * now - before)) / (Piston::spring + inertia);
    }
    before = std::exchange(now, next);
  }
  CHECK(now > 0.15);
  CHECK(fsi.wall().now == approx(now).epsilon(1e-6));
  CHECK(flow.mesh().bounds().max().x() == approx(1 + now).epsilon(1e-7));
  CHECK(fsi.fluid_solves() < 5 * 25);
}

/// The same column as one lump, which never grows.
struct Lump {
  static constexpr int dim = 2;
  double clock = 0, before = 0, now = 0, next = 0, step = 0;

  [[nodiscard]] static std::vector<Vec<2>> points() { return {{1, 0.3}}; }
  [[nodiscard]] double time() const { return clock; }

  Nodal<2> respond(const stepping::Step& at, const Nodal<2>& displacement) {
    step = at.size;
    next = displacement(0);
    return Vec<2>{5 - (next - 2 * now + before) / (step * step), 0};
  }

  void accept() {
    before = std::exchange(now, next);
    clock += step;
  }
};

TEST_CASE("two solvers of one's own couple, but not by Newton's method unless both have derivatives") {
  coupling::DirichletNeumann fsi{Lump{}, Piston{}, stepping::Bdf1(0.1), coupling::Aitken{}};
  fsi.advance();
  CHECK(fsi.wall().now == approx(5 / (Piston::spring + 100 * (1 + Piston::mass))).epsilon(1e-6));
  coupling::DirichletNeumann newton{Lump{}, Piston{}, stepping::Bdf1(0.1)};
  CHECK_THROWS_WITH_AS(newton.advance(), doctest::Contains("needs the derivatives"), InputError);
}

TEST_CASE("a step that does not converge shows its residuals, and leaves the flow as it was") {
  Channel flow = column(5);
  coupling::DirichletNeumann fsi{coupling::Lumen{flow, piston_tags()}, Piston{}, stepping::Bdf1(0.02),
                                 coupling::Aitken{}, coupling::IterationOptions{.iteration_limit = 2}};
  CHECK_THROWS_WITH_AS(fsi.advance(), doctest::Contains("in 2 exchanges, where they differed by 5.00e-02, "),
                       SolveError);
  CHECK((flow.time() == 0 && fsi.time() == 0 && flow.mesh_displacement().isZero(0)));
}

TEST_CASE("the added mass of a column is its mass, and an outlet's resistance adds to it") {
  const stepping::Step step = stepping::Bdf1(0.01).step(0, 0);
  for (const double resistance : {0.0, 300.0}) {
    Channel flow = column(0);
    if (resistance > 0) {
      flow.set("left", fluid::Resistance{resistance});
    }
    coupling::Lumen lumen{flow, piston_tags()};
    const Nodal<2> push = Vec<2>{1e-7, 0}.replicate(1, 6);
    const double exact = -1e-7 * step.rate * (step.rate + resistance);
    CHECK(lumen.respond(step, push).row(0).sum() == approx(exact).epsilon(1e-5));
    CHECK(lumen.derivative(push).row(0).sum() == approx(exact).epsilon(1e-5));
  }
}

space::Flow pipe() {
  space::Flow flow{mesh::pipe(0.5, 2, 3, 10), fluid::CarreauYasuda{1, 0.06, 0.06}};
  flow.set("inlet", fluid::Pressure{0.0}, fluid::Backflow{0});
  flow.set("outlet", fluid::Pressure{0.0}, fluid::Backflow{0});
  return flow;
}

TEST_CASE("the added mass agrees with finite differences of the fluid, across the wall and along it") {
  const stepping::Step step = stepping::Bdf1(1e-4).step(0, 0);
  space::Flow flow = pipe();
  coupling::Lumen lumen{flow, {{"wall"}}};
  for (const Vec<3>& kind : {Vec<3>{1, 0, 0}, Vec<3>{0, 1, 0}, Vec<3>{0, 0, 1}}) {  // a bulge, a twist and a slide
    Nodal<3> change(3, lumen.points().size());
    for (int k = 0; const Vec<3>& x : lumen.points()) {
      const Vec<3> way{kind[0] * x[0] - kind[1] * x[1], kind[0] * x[1] + kind[1] * x[0], kind[2]};
      change.col(k++) = 1e-7 * std::sin(std::numbers::pi * x[2] / 2) * way;
    }
    const double work = lumen.respond(step, change).cwiseProduct(change).sum();
    CHECK(lumen.derivative(change).cwiseProduct(change).sum() == approx(work).epsilon(0.12));
    lumen.revert();
  }
}

TEST_CASE("a uniform pressure loads the wall across only, at its rims too") {
  space::Flow flow = pipe();
  flow.set("inlet", fluid::Pressure{7.0});
  flow.set("outlet", fluid::Resistance{.value = 3, .distal_pressure = 7});
  coupling::Lumen lumen{flow, {{"wall"}}};
  const Nodal<3> loads = lumen.respond(stepping::Bdf1(0.1).step(0, 0), Nodal<3>::Zero(3, lumen.points().size()));
  CHECK(loads.row(2).cwiseAbs().maxCoeff() < 1e-6);
  CHECK(loads.colwise().norm().sum() == approx(7 * 2 * 18 * std::sin(std::numbers::pi / 9) / 2).epsilon(1e-3));
}

TEST_CASE("on meshes that do not match, the wall's energy grows by the work that the fluid does") {
  constexpr double step = 2e-4;
  Channel flow{mesh::rectangle<Triangle>({0, 0}, {3, 0.5}, {23, 4}), fluid::Newtonian{1, 0.04}};
  flow.set("bottom", fluid::Symmetry{});
  flow.set("left", fluid::Pressure{1.0});
  solid::Shell beam{
      mesh::segment({0, 0.5}, {3, 0.5}, 9), solid::SaintVenantKirchhoff{3e8, 0.3}, {.thickness = 0.1, .density = 1.2}};
  beam.set("start", solid::Clamped{});
  beam.set("end", solid::Clamped{});
  coupling::DirichletNeumann fsi{coupling::Lumen{flow, {{"top"}}}, coupling::ElasticWall{beam}, stepping::Bdf1(step),
                                 coupling::NewtonKrylov{}, coupling::IterationOptions{.tolerance = 1e-8}};
  const std::vector<int> nodes = flow.mesh().nodes("top");
  double work = 0;
  for (int k = 0; k < 20; ++k) {
    fsi.advance();
    work += step * fsi.loads().cwiseProduct(flow.velocity()(Eigen::indexing::all, nodes)).sum();
  }
  CHECK(!fsi.transfer().matching());
  CHECK(post::total_energy(beam) == approx(work).epsilon(1e-6));
  CHECK_THROWS_WITH_AS(fsi.advance(stepping::Bdf2(step)), doctest::Contains("needs backward Euler"), InputError);
}

TEST_CASE("a prestressed wall rests at its pressure, on a mesh that does not match and faces either way") {
  constexpr double pressure = 1e5;
  for (const double start : {0.0, 3.0}) {
    Channel flow{mesh::rectangle<Triangle>({0, 0}, {3, 0.5}, {23, 4}), fluid::Newtonian{1, 0.04}};
    flow.set("bottom", fluid::Symmetry{});
    flow.set("left", fluid::Pressure{[](double t) { return pressure + (t > 0.0105 ? 30 : 0); }});
    flow.set("right", fluid::Pressure{[](double t) { return pressure + (t > 0.0105 ? 30 : 0); }});
    solid::Shell beam{mesh::segment({start, 0.5}, {3 - start, 0.5}, 9),
                      solid::SaintVenantKirchhoff{3e3, 0.3},
                      {.thickness = 0.01, .density = 1.2}};
    beam.set("start", solid::Pinned{});
    beam.set("end", solid::Pinned{});
    beam.set(solid::TissueSupport{.stiffness = 1e6, .damping = 3e3});
    coupling::prestress(beam, flow, {"top"}, pressure);
    coupling::DirichletNeumann fsi{coupling::Lumen{flow, {{"top"}}}, coupling::ElasticWall{beam}, stepping::Bdf1(1e-3)};
    for (int k = 0; k < 10; ++k) {
      fsi.advance();
    }
    CHECK(beam.displacement().cwiseAbs().maxCoeff() < 1e-7);  // without the prestress it would be 0.1
    for (int k = 0; k < 60; ++k) {
      fsi.advance();
    }
    CHECK(beam.displacement().row(1).segment(1, 8).mean() == approx(30 / 1e6).epsilon(0.03));
  }
}

TEST_CASE("a lumen refuses what it could not solve") {
  Channel flow = column(1);
  CHECK_THROWS_WITH_AS((coupling::Lumen{flow, {{"right"}, {"right"}}}), doctest::Contains("both driven"), InputError);
  flow.set("left", fluid::Velocity{Vec<2>{1, 0}});
  CHECK_THROWS_WITH_AS((coupling::Lumen{flow, piston_tags()}), doctest::Contains("needs a boundary with a pressure"),
                       InputError);
  Channel running = column(1);
  coupling::Lumen lumen{running, piston_tags()};
  running.advance(stepping::Bdf1(0.1));
  CHECK_THROWS_WITH_AS(lumen.respond(stepping::Bdf1(0.1).step(0, 0), Nodal<2>::Zero(2, 6)),
                       doctest::Contains("only through its coupling"), InputError);
  CHECK_THROWS_WITH_AS(running.set(fluid::MeshMotion{Vec<2>{0, 0}}), doctest::Contains("both move the node"),
                       InputError);
}

}  // namespace walls
