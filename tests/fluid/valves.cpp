// Resistive valves, in a channel of three chambers.
#include <doctest/doctest.h>

#include <numbers>

#include "coapt/fluid.hpp"
#include "coapt/mesh.hpp"
#include "coapt/post/measures.hpp"
#include "coapt/post/transport/particles.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace resistive_valves {

using namespace coapt;
using testing::has_text, testing::refusal;
using Valves = fluid::ResistiveValves<2>;

bool never(double /*time*/) { return false; }

/// The facets of "first" and "second" face either way. "flap" hangs behind the first, and "half" leaves a gap.
template <CellType Cell = Triangle>
fluid::NavierStokes<Cell> channel(int rows = 4) {
  auto mesh = mesh::rectangle<Cell>({0, 0}, {6, 1}, {24, rows});
  for (const auto& [name, at] : {std::pair{"first", 2}, {"second", 4}}) {
    const auto lower = [](const Vec<2>& x) { return x.y() <= 0.5; };
    auto facets = mesh::facets_between(mesh, [x0 = at](const Vec<2>& x) { return x.x() > x0; }, lower);
    if (at == 2) {
      mesh.tag("half", facets);
    }
    std::ranges::copy(
        mesh::facets_between(
            mesh, [x0 = at](const Vec<2>& x) { return x.x() < x0; }, [](const Vec<2>& x) { return x.y() >= 0.5; }),
        std::back_inserter(facets));
    mesh.tag(name, facets);
  }
  mesh.tag("flap", mesh::facets_between(
                       mesh, [](const Vec<2>& x) { return x.y() < 0.5; },
                       [](const Vec<2>& x) { return x.x() >= 2 && x.x() <= 3; }));
  fluid::NavierStokes<Cell> flow{mesh, {.density = 1, .viscosity = 0.05}, {}, {.tolerance = 1e-9}};
  flow.set("bottom", fluid::NoSlip{});
  flow.set("top", fluid::NoSlip{});
  return flow;
}

/// Raises the top of the middle chamber, whose area grows by `change(t)`.
void pump(fluid::NavierStokes<Triangle>& flow, std::function<double(double)> change) {
  const auto bump = [](const Vec<2>& x) { return Vec<2>{0, std::max(0.0, (x.x() - 2) * (4 - x.x())) * x.y()}; };
  flow.set(fluid::MeshMotion{fluid::with_volume(flow.reference_mesh(), {}, bump, std::move(change))});
}

void march(auto& flow, int steps, double size = 0.01) {
  for (int k = 0; k < steps; ++k) {
    flow.advance(stepping::Bdf2{size});
  }
}

TEST_CASE_TEMPLATE("a shut valve passes its area times the pressure over its resistance", Cell, Triangle,
                   Quadrilateral) {
  for (const std::string inlet : {"left", "right"}) {
    auto flow = channel<Cell>();
    flow.set("left", fluid::Pressure{1e3});
    flow.set(
        Valves{.valves = {{.name = "v", .closed = {"first"}, .resistance = 1e6, .schedule = never}}, .inlet = inlet});
    flow.solve_steady();
    const double sign = inlet == "left" ? 1 : -1;
    CHECK(1e3 * sign * flow.valves()["v"].flow == approx(1).epsilon(1e-4));
    CHECK(sign * flow.valves()["v"].pressure_drop == approx(1e3).epsilon(1e-4));
    CHECK(1e3 * post::outflow(flow, "right") == approx(1).epsilon(1e-4));
  }
}

TEST_CASE("a sealed cavity has the estimated pressure, or with a correction its target") {
  const auto pressure = [](fluid::Correction correction) {
    auto flow = channel();
    flow.set("right", fluid::Pressure{4e4});
    Valves valves{.valves = {{.name = "in", .closed = {"first"}, .resistance = 1e6, .schedule = never},
                             {.name = "out", .closed = {"second"}, .resistance = 3e6, .schedule = never}},
                  .inlet = "left",
                  .correction = correction};
    if (correction != fluid::Correction::none) {
      valves.target = [](double t) { return 5e5 * t; };
    }
    flow.set(valves);
    pump(flow, [](double t) { return -0.02 * t; });
    march(flow, 6);
    CHECK(flow.valves().cavity().sealed);
    CHECK(flow.valves().cavity().volume == approx(2 - 0.0012).epsilon(1e-12));
    CHECK(flow.valves().cavity().estimate == approx(1e4 + 1.5e4).epsilon(1e-4));
    return flow.valves().cavity().pressure;
  };
  CHECK(pressure(fluid::Correction::none) == approx(1e4 + 1.5e4).epsilon(1e-4));
  CHECK(pressure(fluid::Correction::partial) == approx(3e4 + 1.5e4).epsilon(1e-4));
  CHECK(pressure(fluid::Correction::full) == approx(3e4).epsilon(1e-4));
}

TEST_CASE("a sealed cavity has its pressure at any resistance, beside a fast flow") {
  for (const double resistance : {1e6, 1e9, 1e12, 1e15}) {
    auto flow = channel(8);
    flow.set("right", fluid::Pressure{1e5});
    flow.set(Valves{.valves = {{.name = "in", .closed = {"first"}, .resistance = resistance},
                               {.name = "out", .closed = {"second"}, .resistance = 3 * resistance}},
                    .inlet = "left"});
    flow.set(fluid::BodyForce{
        [](const Vec<2>& x) { return Vec<2>{x.x() > 2.6 && x.x() < 3.4 ? 10 * (x.y() - 0.5) : 0, 0}; }});
    march(flow, 6);
    CHECK(flow.valves().cavity().pressure == approx(25000).epsilon(1e-4));
    CHECK(flow.valves()["in"].openings == 0);
  }
}

TEST_CASE("two valves make a pump of a moving wall, with no spike of pressure, and let particles through") {
  auto flow = channel();
  flow.set("right", fluid::Pressure{100.0});
  // Without an inlet, the flap shows which way the fluid goes.
  flow.set(Valves{.valves = {{.name = "in", .closed = {"first"}, .open = {"flap"}, .resistance = 1e8},
                             {.name = "out", .closed = {"second"}, .resistance = 1e8}}});
  pump(flow, [](double t) { return 0.5 * std::pow(std::sin(std::numbers::pi * t), 2); });
  post::Particles particles(flow, {"top", "bottom"});
  particles.release({{1.9, 0.7}});
  double ejected = 0;
  double most = 0;
  for (int k = 0; k < 190; ++k) {
    march(flow, 1);
    particles.update();
    ejected += k < 110 ? 0.01 * flow.valves()["out"].flow : 0;
    most = std::max(most, std::abs(flow.valves().cavity().pressure));
    if (k == 25) {
      const auto flap = flow.mesh().node_at(flow.mesh().points()[flow.reference_mesh().node_at({2.75, 0.5})]);
      CHECK((flow.velocity().col(flap) - flow.solved_inputs().mesh_velocity.col(flap)).norm() < 1e-5);
    }
  }
  CHECK(ejected == approx(0.5).epsilon(2e-3));
  CHECK(most < 150);
  CHECK((flow.valves()["in"].openings == 2 && flow.valves()["in"].closings == 2));
  CHECK((flow.valves()["out"].openings == 2 && flow.valves()["out"].closings == 1));
  CHECK(particles.all()[0].position.x() > 2.3);
}

TEST_CASE("a valve keeps its state for its refractory time") {
  const auto shuts = [](double refractory) {
    auto flow = channel();
    flow.set("left", fluid::Pressure{[](double t) { return t < 0.015 ? 1.0 : -10.0; }});
    flow.set(Valves{.valves = {{.name = "v", .closed = {"first"}, .resistance = 1e6, .refractory = refractory}},
                    .inlet = "left"});
    march(flow, 10);
    CHECK(flow.valves()["v"].closings == 1);
    return flow.valves()["v"].switched.value_or(0);
  };
  CHECK(shuts(0) == approx(0.02));
  CHECK(shuts(0.05) == approx(0.06));
}

TEST_CASE("a leak grows with its radius, even within a cell, and is near Bernoulli's") {
  double last = 0;
  for (const double radius : {0.01, 0.02, 0.04, 0.08, 0.1, 0.15}) {
    auto flow = channel(8);
    flow.set("right", fluid::Pressure{1e3});
    flow.set(Valves{.valves = {{.name = "v", .closed = {"first"}, .resistance = 1e8, .leak = {{{2, 0.5}, radius}}}},
                    .inlet = "left"});
    march(flow, 60, 0.005);
    const double leak = -flow.valves()["v"].flow;
    CHECK(leak > 1.05 * last);
    CHECK(leak / (2 * radius * std::sqrt(2e3)) == approx(1).epsilon(0.25));
    last = leak;
  }
}

TEST_CASE("valves that cannot work are refused, and the flow stays as it was") {
  const auto cause = [](const Valves& valves) {
    auto flow = channel();
    std::string text = refusal([&] { flow.set(valves); });
    CHECK((flow.twins().empty() && !flow.has_valves()));
    return text;
  };
  const fluid::ResistiveValve<2> good{.name = "v", .closed = {"first"}, .resistance = 1};
  CHECK(has_text(cause({.valves = {{.name = "v", .closed = {"half"}, .resistance = 1}}}),
                 "does not separate its chambers"));
  CHECK(has_text(cause({.valves = {{.name = "v", .closed = {"left"}, .resistance = 1}}}), "fluid on both sides"));
  CHECK(has_text(cause({.valves = {{.name = "v", .closed = {"first", "second"}, .resistance = 1}}}), "3 chambers"));
  CHECK(has_text(cause({.valves = {good}}), "which side"));
  CHECK(has_text(cause({.valves = {good}, .inlet = "top"}), "which side"));
  CHECK(has_text(cause({.valves = {good, good}}), "two valves are named"));
  CHECK(has_text(cause({.valves = {good}, .correction = fluid::Correction::full}), "needs a target"));
  auto leaking = good;
  leaking.leak = {{0, 0}, 0.5};
  CHECK(has_text(cause({.valves = {leaking}, .inlet = "left"}), "marks none"));
}

TEST_CASE("a sealed cavity whose volume changes is an error") {
  auto flow = channel();
  flow.set(Valves{.valves = {{.name = "in", .closed = {"first"}, .resistance = 1e5, .schedule = never},
                             {.name = "out", .closed = {"second"}, .resistance = 1e5, .schedule = never}},
                  .inlet = "left"});
  pump(flow, [](double t) { return 3 * t; });
  CHECK(has_text(refusal([&] { march(flow, 10); }), "sealed by its shut valves"));
  CHECK(flow.time() == approx(0.03));
  CHECK(fem::enclosed_volume(flow.mesh(), flow.mesh().boundary()) == approx(6.09));

  auto box = channel();
  box.set("left", fluid::NoSlip{});
  box.set("right", fluid::NoSlip{});
  pump(box, [](double t) { return t; });
  CHECK(has_text(refusal([&] { march(box, 1); }), "the volume of a sealed cavity cannot change"));
}

TEST_CASE("stiffening keeps the shape of a valve in a mesh that is squeezed") {
  const auto stretch = [](double factor) {
    auto flow = channel();
    const auto& mesh = flow.reference_mesh();
    flow.set(fluid::MeshMotion{Vec<2>{-2, 0}}, {.driven = {"right"}, .sliding = {"top", "bottom"}},
             fluid::Stiffened{fluid::Elastic{}, fluid::stiffer_near(mesh, {"flap"}, 0.6, factor)});
    const Nodal<2> d = flow.mesh_displacement();
    return d(0, mesh.node_at({2, 0.5})) - d(0, mesh.node_at({3, 0.5}));
  };
  CHECK(stretch(1) == approx(1.0 / 3).epsilon(0.01));
  CHECK(std::abs(stretch(200)) < 0.02);
}

}  // namespace resistive_valves
