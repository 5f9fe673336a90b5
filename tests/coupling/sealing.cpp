// The sealed method against exact states, wherever the structure lies in the mesh.
#include <doctest/doctest.h>

#include "coapt/post/force.hpp"
#include "coupling/rigs.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

namespace {

using namespace coapt;
using interfaces::SealedFictitiousDomain;

TEST_CASE("a valve at rest holds the whole pressure and passes nothing") {
  const auto mesh = support::irregular(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8}));
  const Vec<2> foot{0.83, 0};
  const Vec<2> head{1.07, 1};
  for (const bool upward : {true, false}) {
    auto flow = rigs::channel(mesh, 1000);
    flow.set("left", fluid::Pressure{1e5});
    auto valve = rigs::clamped(upward ? mesh::segment(foot, head, 24) : mesh::segment(head, foot, 24));
    coupling::Implicit fsi{flow, valve, SealedFictitiousDomain{}, stepping::Bdf1{0.05}};
    rigs::march(fsi, 40);
    CHECK(fsi.jumps()[0] == approx(upward ? 1e5 : -1e5));
    CHECK(flow.velocity().cwiseAbs().maxCoeff() < 1e-5);
    const Nodal<1> pressure = fsi.pressure();
    for (const auto& [tag, expected] : {std::pair{"left", 1e5}, {"right", 0.0}}) {
      CHECK((pressure(mesh.nodes(tag)).array() - expected).abs().maxCoeff() < 0.1);
    }
  }
}

TEST_CASE("the flow, its forces and its valves see the jump across a structure") {
  auto mesh = mesh::rectangle<Triangle>({0, 0}, {4, 1}, {32, 8});
  mesh.tag("gate", mesh::facets_between(mesh, [](const Vec<2>& x) { return x.x() > 1; }));
  auto flow = rigs::channel(mesh);
  flow.set("left", fluid::Pressure{1e3});
  flow.set("right", fluid::Pressure{2e4});
  flow.set(fluid::ResistiveValves<2>{
      .valves = {{.name = "v", .closed = {"gate"}, .resistance = 1e8, .schedule = [](double) { return true; }}},
      .inlet = "left"});
  auto valve = rigs::clamped(mesh::segment({2.56, 0}, {2.56, 1}, 16));
  rigs::march(coupling::Implicit{flow, valve, interfaces::SealedFictitiousDomain{}, stepping::Bdf1{1}}, 12);
  CHECK(flow.valves().cavity().pressure == approx(1e3).epsilon(1e-3));
  CHECK(post::mean_on(flow.mesh(), "left", flow.pressure()) == approx(1e3).epsilon(1e-3));
  CHECK(post::mean_on(flow.mesh(), "right", flow.pressure()) == approx(2e4).epsilon(1e-3));
  CHECK(post::force(flow, "top").y() == approx(2.56 * 1e3 + 1.44 * 2e4).epsilon(0.01));
}

TEST_CASE("a flow that starts from nothing in very short steps needs no less than round-off") {
  auto flow = rigs::channel(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8}));
  flow.set("left", fluid::FlowRate{[](double t) { return t * t; }});
  auto leaflet = rigs::beam(mesh::segment({1.03, 0}, {1.03, 0.5}, 8));
  leaflet.set("start", solid::Clamped{});
  rigs::march(coupling::Implicit{flow, leaflet, interfaces::SealedFictitiousDomain{}, stepping::Bdf2{1e-5}}, 3);
  CHECK(post::outflow(flow, "right") == approx(9e-10).epsilon(1e-3));
}

TEST_CASE("ends that all but meet the walls seal, and ends that stop short are reported") {
  const auto mesh = mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8});
  for (const double gap : {-0.01, 0.01, 0.1}) {
    auto flow = rigs::channel(mesh);
    auto valve = rigs::clamped(mesh::segment({1, gap}, {1, 1 - gap}, 16));
    coupling::Implicit fsi{flow, valve, SealedFictitiousDomain{}, stepping::Bdf1{0.05}};
    fsi.advance();
    CHECK(fsi.statistics().sizes["sealed_regions"] == (gap < 0.1 ? 1 : 0));
    CHECK(testing::has_text(fsi.statistics().warnings["interface"], "seals nothing") == (gap == 0.1));
  }
}

TEST_CASE("a loaded structure rests in still fluid") {
  const auto mesh = mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8});
  for (const bool enclosed : {false, true}) {
    auto flow = enclosed ? rigs::box(mesh) : rigs::channel(mesh);
    auto valve = rigs::clamped(mesh::segment({0.7, 0}, {0.7, 1}, 16));
    valve.set(solid::SurfaceForce{Vec<2>{1e4, 0}});
    if (!enclosed) {  // in a box the fluid carries the load
      solid::solve_static(valve);
    }
    coupling::Implicit fsi{flow, valve, SealedFictitiousDomain{}, stepping::Bdf2{0.01}};
    rigs::march(fsi, 3);
    CHECK(flow.velocity().cwiseAbs().maxCoeff() < 1e-9);
    CHECK(std::abs(fsi.jumps()[0] - (enclosed ? -1e4 : 0)) < 1e-5);
    CHECK(std::abs(fem::mean(mesh, fsi.pressure())) < 1e-5);
  }
}

TEST_CASE("a valve sweeps the volume that is pumped in") {
  const auto mesh = mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8});
  auto flow = rigs::channel(mesh);
  flow.set("left", fluid::Velocity{[](const Vec<2>& x) { return Vec<2>{x.y() * (1 - x.y()), 0}; }});
  auto valve = rigs::clamped(mesh::segment({1, 0}, {1, 1}, 20));
  rigs::march(coupling::Implicit{flow, valve, SealedFictitiousDomain{}, stepping::Bdf2{0.02}}, 25);
  const Nodal<2> points = solid::positions(valve);
  const std::vector<Vec<2>> outline(points.colwise().begin(), points.colwise().end());
  CHECK(geometry::signed_area(outline) / (-0.5 * post::outflow(flow, "left")) == approx(1));
}

TEST_CASE("two rings, one of them clockwise, each keep their area") {
  const auto first = mesh::circle({0.3, 0.6}, 0.15, 24);
  auto points = mesh::circle({0.7, 0.7}, 0.15, 24).points();
  std::ranges::reverse(points);
  const auto mesh = support::cube<Triangle>(16);
  auto flow = rigs::box(mesh);
  flow.set("top", fluid::Velocity{Vec<2>{1, 0}});
  auto rings = rigs::beam(mesh::join(first, mesh::polygon(points)), 5.6e3);
  coupling::Implicit fsi{flow, rings, SealedFictitiousDomain{}, stepping::Bdf2{0.01}};
  rigs::march(fsi, 60);
  CHECK(fsi.jumps().size() == 2);
  CHECK(rings.displacement().cwiseAbs().maxCoeff() > 0.05);
  const Nodal<2> moved = solid::positions(rings);
  const std::vector<Vec<2>> now(moved.colwise().begin(), moved.colwise().end());
  for (const std::size_t start : {0, 24}) {
    const double area = geometry::signed_area(std::span(now).subspan(start, 24));
    CHECK(area / geometry::signed_area(first.points()) == approx(start == 0 ? 1 : -1));
  }
}

TEST_CASE("a ring around a source grows by what the source gives") {
  const auto full = support::cube<Triangle>(15);
  auto cells = full.cells();
  std::erase_if(cells, [&](const auto& nodes) {
    return std::ranges::all_of(nodes,
                               [&](int node) { return (full.points()[node].array() - 0.5).abs().maxCoeff() < 0.04; });
  });
  Mesh<Triangle> mesh{full.points(), cells};
  mesh.tag("source", [](const Vec<2>& x) { return (x.array() - 0.5).abs().maxCoeff() < 0.04; });
  rigs::Flow flow{mesh, {.density = 100, .viscosity = 10}};
  flow.set("source", fluid::Velocity{[](const Vec<2>& x) { return Vec<2>(5 * (x.array() - 0.5)); }});
  auto ring = rigs::beam(mesh::circle({0.5, 0.5}, 0.25, 40), 5.6e3);
  const double before = post::enclosed_area(ring);
  rigs::march(coupling::Implicit{flow, ring, SealedFictitiousDomain{}, stepping::Bdf2{0.02}}, 10);
  CHECK((post::enclosed_area(ring) - before) / (-0.2 * post::outflow(flow, "source")) == approx(1).epsilon(1e-4));
}

TEST_CASE("a structure outside the fluid, or too coarse for it, is reported") {
  const auto mesh = support::cube<Triangle>(8);
  auto flow = rigs::channel(mesh);
  const auto couple = [&](rigs::Beam& beam) {
    return coupling::Implicit{flow, beam, SealedFictitiousDomain{}, stepping::Bdf2{0.02}};
  };
  auto outside = rigs::beam(mesh::segment({0.5, 0.5}, {0.5, 1.2}, 10));
  CHECK(testing::has_text(testing::refusal([&] { couple(outside); }), "outside the fluid"));

  flow.set("left", fluid::Velocity{Vec<2>{1, 0}});
  auto drifting = rigs::beam(mesh::segment({0.8, 0.3}, {0.8, 0.7}, 2));
  auto fsi = couple(drifting);
  interfaces::Collocation<Triangle> tie(flow, drifting, {.normal = 1, .tangential = 1});
  CHECK(testing::has_text(tie.link(stepping::Bdf1{0.02}.step(0, 0)).warning, "coarser"));
  CHECK_THROWS_AS(rigs::march(fsi, 100), SolveError);
  CHECK(flow.time() == drifting.time());
}

}  // namespace
