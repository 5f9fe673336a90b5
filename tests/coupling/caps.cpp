// Leaflets that seal against a wall or each other.
#include <doctest/doctest.h>

#include "coapt/contact.hpp"
#include "coupling/rigs.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

namespace caps {

using namespace coapt;

constexpr double clearance = 0.04;

/// It leans downstream from the floor of a channel of height 1, and would more than span it.
rigs::Beam leaflet(bool upward) {
  const Vec<2> root{0.53, 0};
  const Vec<2> tip{1.4, 0.92};
  auto beam = rigs::beam(upward ? mesh::segment(root, tip, 24) : mesh::segment(tip, root, 24), 5.6e8);
  beam.set(upward ? "start" : "end", solid::Pinned{});
  beam.add(contact::Wall<2>{.point = {0, 0}, .normal = {0, 1}, .gap = clearance});
  beam.add(contact::Wall<2>{.point = {0, 1}, .normal = {0, -1}, .gap = clearance});
  return beam;
}

TEST_CASE("a leaflet that is pressed on the wall comes to rest, holds the whole pressure, and opens again") {
  const auto mesh = support::irregular(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8}));
  const auto check = [&](const auto& method, bool upward) {
    auto flow = rigs::channel(mesh, 100);
    flow.set("left", fluid::Pressure{[](double t) { return t < 8.01 ? -1000 : 1000; }});
    auto valve = leaflet(upward);
    coupling::Implicit fsi{flow, valve, method, stepping::Bdf2{0.05}};
    const auto gap = [&] { return 1 - solid::positions(valve).row(1).maxCoeff(); };
    rigs::march(fsi, 2);
    const double backflow = post::outflow(flow, "left");
    CHECK(backflow > 0.05);
    rigs::march(fsi, 158);
    CHECK((gap() > clearance / 2 && gap() < clearance));
    CHECK(std::abs(post::outflow(flow, "left")) < 1e-6 * backflow);
    const Nodal<1> pressure = fsi.pressure();
    CHECK((pressure(mesh.nodes("left")).array() + 1000).abs().maxCoeff() < 0.01);
    CHECK(pressure(mesh.nodes("right")).cwiseAbs().maxCoeff() < 0.01);
    rigs::march(fsi, 20);
    CHECK(gap() > 3 * clearance);
  };
  for (const bool upward : {true, false}) {
    CAPTURE(upward);
    check(interfaces::SealedFictitiousDomain{}, upward);
    check(interfaces::NitscheXfem{}, upward);
  }
}

TEST_CASE("a leaflet is capped only against a wall of the fluid that it does not stand on") {
  const auto mesh = mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8});
  for (const auto& [height, normal, regions] : {std::tuple{1.0, -1.0, 1}, {0.0, 1.0, 0}, {0.8, -1.0, 0}}) {
    auto flow = rigs::channel(mesh);
    auto valve = rigs::beam(mesh::segment({1, 0}, {1, 0.7}, 12));
    valve.set("start", solid::Clamped{});
    valve.add(contact::Wall<2>{.point = {0, height}, .normal = {0, normal}, .gap = clearance});
    coupling::Implicit fsi{flow, valve, interfaces::SealedFictitiousDomain{}, stepping::Bdf2{0.05}};
    fsi.advance();
    CHECK(fsi.jumps().size() == regions);
  }
}

TEST_CASE("two leaflets that are pressed together hold the whole pressure, and open again") {
  const auto mesh = support::irregular(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8}));
  for (const bool upward : {true, false}) {
    CAPTURE(upward);
    auto flow = rigs::channel(mesh, 100);
    flow.set("left", fluid::Pressure{[](double t) { return t < 8.01 ? -1000 : 1000; }});
    const Vec<2> root{0.53, 0};
    const Vec<2> tip{1.4, 0.44};
    auto valve = rigs::beam(mesh::join(upward ? mesh::segment(root, tip, 20) : mesh::segment(tip, root, 20),
                                       mesh::segment({0.6, 1}, {1.3, 0.6}, 17)),
                            5e8);
    valve.set_at(root, solid::Clamped{});
    valve.set_at({0.6, 1}, solid::Clamped{});
    valve.add(contact::Barrier{.gap = 0.02});
    coupling::Implicit fsi{flow, valve, interfaces::SealedFictitiousDomain{}, stepping::Bdf2{0.05}};
    rigs::march(fsi, 2);
    const double backflow = post::outflow(flow, "left");
    CHECK(backflow > 0.05);
    rigs::march(fsi, 158);
    CHECK(contact::least_gap(valve) < 0.02);
    CHECK(std::abs(post::outflow(flow, "left")) < 1e-5 * backflow);
    CHECK(fsi.jumps()[0] == approx(upward ? -1000 : 1000).epsilon(1e-5));
    rigs::march(fsi, 20);
    CHECK(contact::least_gap(valve) > 0.1);
  }
}

}  // namespace caps
