// What a run tells of an immersed structure: the flux through it, the loads on its faces, and the particles it stops.
#include <doctest/doctest.h>

#include "coapt/post/transport/particles.hpp"
#include "coupling/rigs.hpp"
#include "coupling/sheets.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

namespace gauges {

using namespace coapt;
using Sealed = interfaces::SealedFictitiousDomain;

TEST_CASE("each method reports the flux through its structure, and warns if that matters") {
  const auto check = [](const auto& method, bool leaks) {
    auto flow = rigs::channel(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8}));
    flow.set("left", fluid::Pressure{1e5});
    auto sheet = sheets::heavy(mesh::segment({1.03, 0}, {1.03, 1}, 16), 1e-3);
    sheet.set("start", solid::Clamped{});
    sheet.set("end", solid::Clamped{});
    coupling::Implicit fsi{flow, sheet, method, stepping::Bdf1{0.01}};
    rigs::march(fsi, 3);
    const auto velocity = solid::StructureView(sheet).translations(sheet.motion().velocity().last());
    const double passed = post::outflow(flow, "right") - velocity.row(0).sum() / 16;
    CHECK(std::abs(fsi.flux() - passed) < 0.05 * passed + 1e-6);
    CHECK(fsi.statistics().measures.contains("structure_flux"));
    CHECK(testing::has_text(fsi.statistics().warnings["structure_flux"], "through the structure") == leaks);
  };
  check(Sealed{}, false);
  check(interfaces::FictitiousDomain{}, true);
  check(interfaces::StabilizedFictitiousDomain{}, true);
  check(interfaces::PiecewiseConstantFictitiousDomain{}, true);
}

TEST_CASE_TEMPLATE("each face of a sheet has the pressure of its own side", Cell, Triangle, Tetrahedron) {
  auto flow = sheets::duct(support::cube<Cell>(6), 1e4);
  flow.set("right", fluid::Pressure{3e3});
  auto sheet = sheets::heavy(sheets::across<Cell::dim>([](double y, double /*z*/) { return 0.45 + 0.1 * y; }, 6));
  coupling::Implicit fsi{flow, sheet, Sealed{}, stepping::Bdf1{1e-3}};
  rigs::march(fsi, 3);
  const auto [front, back] = fsi.faces();
  CHECK((front.pressure.array() - 3e3).abs().maxCoeff() < 100);
  CHECK((back.pressure.array() - 1e4).abs().maxCoeff() < 100);
}

TEST_CASE("each face of a plate along a channel has the shear of Poiseuille's flow on its side") {
  constexpr double height = 0.39;
  constexpr double slope = 100;
  auto flow = rigs::channel(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {32, 32}), 100);
  flow.set("left", fluid::Pressure{2 * slope});
  auto plate = sheets::heavy(mesh::segment({0, height}, {2, height}, 32));
  coupling::Implicit fsi{flow, plate, Sealed{}, stepping::Bdf1{0.5}};
  rigs::march(fsi, 5);
  const auto [below, above] = fsi.faces();
  CHECK(below.shear(0, 16) == approx(slope * height / 2).epsilon(0.1));
  CHECK(above.shear(0, 16) == approx(slope * (1 - height) / 2).epsilon(0.1));
  CHECK(above.pressure[16] == approx(slope).epsilon(0.02));
}

TEST_CASE("particles do not cross a membrane, even one that leaks") {
  auto flow = rigs::channel(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8}));
  flow.set("left", fluid::Pressure{1e5});
  auto valve = rigs::clamped(mesh::segment({1.03, 0}, {1.03, 1}, 16));
  coupling::Implicit fsi{flow, valve, interfaces::FictitiousDomain{}, stepping::Bdf1{0.01}};
  post::Particles particles(flow, {"bottom", "top"});
  std::vector<Vec<2>> starts;
  for (int k = 1; k < 20; ++k) {
    starts.emplace_back(1.02 - 0.01 * (k % 5), k / 20.0);
  }
  particles.release(starts);
  for (int step = 0; step < 40; ++step) {
    fsi.advance();
    particles.update();
  }
  const Nodal<2> points = solid::positions(valve);
  std::vector<Vec<2>> upstream(points.colwise().begin(), points.colwise().end());
  upstream.insert(upstream.end(), {{1, 2}, {0, 2}, {0, -1}, {1, -1}});
  double furthest = 0;
  for (const auto& particle : particles.all()) {
    CHECK(geometry::winding_number(upstream, particle.position) == 1);
    furthest = std::max(furthest, particle.position.x());
  }
  CHECK(furthest > 1.1);
}

}  // namespace gauges
