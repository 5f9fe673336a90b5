// Structures immersed in a mesh that follows a wall.
#include <doctest/doctest.h>

#include <numbers>

#include "coupling/rigs.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace moving_mesh {

using namespace coapt;
using testing::has_text, testing::refusal;

Mesh<Triangle> duct() {
  auto mesh = mesh::rectangle<Triangle>({0, 0}, {4, 1}, {32, 8});
  mesh.tag("gate", mesh::facets_between(mesh, [](const Vec<2>& x) { return x.x() < 3; }));
  return mesh;
}

/// Draws the left end in by `travel(t)`, and leaves the mesh beyond x = 1.5 alone.
void push(rigs::Flow& flow, double speed) {
  flow.set("left", fluid::NoSlip{});
  flow.set("top", fluid::Symmetry{});
  flow.set("bottom", fluid::Symmetry{});
  flow.set(fluid::MeshMotion{
      [speed](const Vec<2>& x, double t) { return Vec<2>{speed * t * std::max(0.0, 1 - x.x() / 1.5), 0}; }});
}

TEST_CASE("a leaflet does not feel the motion of the mesh around it") {
  const auto tip = [](double amplitude) {
    auto flow = rigs::channel(duct());
    flow.set("left",
             fluid::Velocity{[](const Vec<2>& x, double t) { return Vec<2>{40 * t * x.y() * (1 - x.y()), 0}; }});
    flow.set(fluid::MeshMotion{[amplitude](const Vec<2>& x, double t) {
      return Vec<2>{amplitude * t * std::sin(std::numbers::pi * x.x() / 4) * std::sin(std::numbers::pi * x.y()), 0};
    }});
    auto leaflet = rigs::beam(mesh::segment({2, 0}, {2, 0.6}, 12));
    leaflet.set("start", solid::Clamped{});
    rigs::march(coupling::Implicit{flow, leaflet, interfaces::SealedFictitiousDomain{}, stepping::Bdf2{0.01}}, 30);
    return post::displacement_at(leaflet, {2, 0.6}).x();
  };
  CHECK(tip(0) > 0.2);
  CHECK(tip(-1) / tip(0) == approx(1).epsilon(0.02));  // the mesh moves by more than two cells
}

TEST_CASE("a fitted leaflet and a piston move one mesh between them") {
  const auto tip = [](bool moving) {
    auto leaflet = rigs::beam(mesh::segment({2, 0}, {2, 0.6}, 6));
    leaflet.set("start", solid::Clamped{});
    auto flow = rigs::channel(mesh::fitted<Triangle>({0, 0}, {4, 1}, leaflet.mesh(), {.size = 0.15}));
    flow.set("top", fluid::Symmetry{});
    flow.set("bottom", fluid::Symmetry{});
    flow.set("left", fluid::Velocity{[](double t) { return Vec<2>{4 * t, 0}; }});
    if (moving) {
      flow.set(fluid::MeshMotion{[](double t) { return Vec<2>{2 * t * t, 0}; }}, {{"left"}, {"top", "bottom"}});
    }
    rigs::march(coupling::Implicit{flow, leaflet, interfaces::Ale{}, stepping::Bdf2{0.01}}, 20);
    CHECK(flow.mesh().bounds().min().x() == approx(moving ? 0.08 : 0));
    return post::displacement_at(leaflet, {2, 0.6}).x();
  };
  const double resting = tip(false);
  CHECK(resting > 0.02);
  CHECK(tip(true) == approx(resting).epsilon(0.01));
}

TEST_CASE("a membrane takes up what a piston displaces, and opens a resistive valve with it") {
  auto flow = rigs::channel(duct());
  push(flow, 1);
  flow.set("right", fluid::Pressure{500.0});
  flow.set(
      fluid::ResistiveValves<2>{.valves = {{.name = "v", .closed = {"gate"}, .resistance = 1e8}}, .inlet = "left"});
  auto membrane = rigs::clamped(mesh::segment({2.03, 0}, {2.03, 1}, 16));
  coupling::Implicit fsi{flow, membrane, interfaces::SealedFictitiousDomain{}, stepping::Bdf2{0.01}};
  rigs::march(fsi, 10);
  const Nodal<2> points = solid::positions(membrane);
  std::vector<Vec<2>> outline;
  std::ranges::for_each(points.colwise(), [&](const auto& x) { outline.emplace_back(x); });
  CHECK(geometry::signed_area(outline) == approx(0.1).epsilon(1e-3));
  CHECK(flow.valves()["v"].openings == 1);
  CHECK(flow.valves()["v"].flow == approx(1).epsilon(1e-6));
  CHECK(post::mean_on(flow.mesh(), "right", fsi.pressure()) == approx(500).epsilon(0.02));
}

TEST_CASE("a correction is refused beside a sealed region") {
  auto mesh = duct();
  mesh.tag("door", mesh::facets_between(mesh, [](const Vec<2>& x) { return x.x() < 1; }));
  auto flow = rigs::channel(mesh);
  flow.set(fluid::ResistiveValves<2>{.valves = {{.name = "in", .closed = {"door"}, .resistance = 1e8},
                                                {.name = "out", .closed = {"gate"}, .resistance = 1e8}},
                                     .inlet = "left",
                                     .correction = fluid::Correction::full,
                                     .target = [](double t) { return t; }});
  auto membrane = rigs::clamped(mesh::segment({2.03, 0}, {2.03, 1}, 16));
  coupling::Implicit fsi{flow, membrane, interfaces::SealedFictitiousDomain{}, stepping::Bdf2{0.01}};
  CHECK(has_text(refusal([&] { fsi.advance(); }), "leave out the correction"));
}

TEST_CASE("what cannot follow a moving wall says so") {
  const auto cause = [](const auto& method, double root) {
    auto flow = rigs::channel(duct());
    push(flow, 10);
    auto leaflet = rigs::beam(mesh::segment({root, 0}, {root, 0.5}, 4));
    leaflet.set("start", solid::Clamped{});
    const interfaces::Any<rigs::Flow, rigs::Beam> any(method);
    std::string text = refusal([&] { coupling::Implicit{flow, leaflet, any, stepping::Bdf2{0.01}}.advance(); });
    CHECK(flow.mesh_displacement().isZero(0));
    return text;
  };
  CHECK(has_text(cause(interfaces::SealedFictitiousDomain{}, 0.5), "attach that to the wall"));
  CHECK(has_text(cause(interfaces::NitscheXfem{}, 2), "has a motion"));
  CHECK(has_text(cause(interfaces::PiecewiseConstantFictitiousDomain{}, 2), "has a motion"));
}

TEST_CASE("the split schemes agree through a step that a resistive valve has solved again") {
  const auto shape = [](const auto& couple) {
    auto flow = rigs::channel(duct());
    push(flow, 1);
    flow.set("right", fluid::Pressure{500.0});
    flow.set(
        fluid::ResistiveValves<2>{.valves = {{.name = "v", .closed = {"gate"}, .resistance = 1e8}}, .inlet = "left"});
    auto leaflet = rigs::beam(mesh::segment({2.03, 0}, {2.03, 0.6}, 12));
    leaflet.set("start", solid::Clamped{});
    rigs::march(couple(flow, leaflet), 3);
    REQUIRE(flow.valves()["v"].openings == 1);
    return Nodal<2>(leaflet.displacement());
  };
  const interfaces::SealedFictitiousDomain method;
  const stepping::Bdf1 integrator{0.01};
  const Nodal<2> evaluated =
      shape([&](auto& flow, auto& leaflet) { return coupling::SemiImplicit{flow, leaflet, method, integrator}; });
  const Nodal<2> recovered =
      shape([&](auto& flow, auto& leaflet) { return coupling::Explicit{flow, leaflet, method, integrator}; });
  CHECK((recovered - evaluated).norm() < 1e-5 * evaluated.norm());
}

}  // namespace moving_mesh
