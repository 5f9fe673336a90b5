// The fitted method against exact states, and where its mesh cannot follow.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>
#include <tuple>

#include "coupling/rigs.hpp"
#include "io/scratch.hpp"
#include "support/meshes.hpp"

namespace {

using namespace coapt;
using FittedScheme = coupling::Implicit<rigs::Flow, rigs::Beam, interfaces::Ale<>, stepping::Bdf2>;

TEST_CASE("a fitted valve holds a pressure jump exactly, with the fluid at rest") {
  constexpr double jump = 1e5;
  const Vec<2> foot{0.83, 0};
  const Vec<2> head{1.07, 1};
  const Vec<2> normal = Vec<2>{1, foot.x() - head.x()}.normalized();
  for (const bool upward : {true, false}) {
    CAPTURE(upward);
    auto valve = rigs::clamped(upward ? mesh::segment(foot, head, 8) : mesh::segment(head, foot, 8));
    valve.set(solid::SurfaceForce{Vec<2>(-jump * normal)});
    auto flow = rigs::channel(mesh::fitted<Triangle>({0, 0}, {2, 1}, valve.mesh()), 1000);
    flow.set("left", fluid::Pressure{jump});
    rigs::march(FittedScheme{flow, valve, {}, stepping::Bdf2{0.05}}, 3);
    CHECK(flow.twins().size() == 9);
    CHECK(flow.velocity().cwiseAbs().maxCoeff() < 1e-6);
    CHECK(valve.displacement().cwiseAbs().maxCoeff() < 1e-8);
    double worst = 0;
    for (int cell = 0; cell < flow.mesh().cell_count(); ++cell) {
      const double expected = normal.dot(flow.mesh().map(cell).centre() - foot) < 0 ? jump : 0;
      for (const int node : flow.mesh().cells()[cell]) {
        worst = std::max(worst, std::abs(flow.pressure()[node] - expected));
      }
    }
    CHECK(worst < 1e-7 * jump);
  }
}

TEST_CASE("a fitted ring in a cavity keeps its area, to second order in the step") {
  const auto curve = mesh::circle({0.5, 0.6}, 0.2, 20);
  const auto mesh = mesh::fitted<Triangle>({0, 0}, {1, 1}, curve, {.size = 0.1});
  const auto drift = [&](int steps) {
    auto flow = rigs::box(mesh);
    flow.set("top", fluid::Velocity{[](const Vec<2>& x, double t) { return Vec<2>{16 * t * x.x() * (1 - x.x()), 0}; }});
    auto ring = rigs::beam(curve, 5.6e3);
    const double before = post::enclosed_area(ring);
    rigs::march(FittedScheme{flow, ring, {}, stepping::Bdf2{0.6 / steps}}, steps);
    CHECK(ring.displacement().cwiseAbs().maxCoeff() > 0.03);
    return std::abs(post::enclosed_area(ring) / before - 1);
  };
  const double fine = drift(40);
  CHECK(fine < 1e-4);
  CHECK(std::log2(drift(20) / fine) > 1.8);
}

TEST_CASE("a tangled mesh is reported with its time, its cell and the remedy, and both models stay as they were") {
  // The plate is too heavy to stop, and its fourth step would take it through the wall.
  rigs::Beam plate{
      mesh::segment({0.5, 0.3}, {0.5, 0.7}, 4), {.young = 1e12, .poisson = 0}, {.thickness = 1, .density = 1e12}};
  plate.motion().restart(Vector::Zero(15), Vec<3>{1, 0, 0}.replicate(5, 1));
  auto flow = rigs::box(mesh::fitted<Triangle>({0, 0}, {1, 1}, plate.mesh()));
  FittedScheme fsi{flow, plate, {}, stepping::Bdf2{0.13}};
  const auto snapshot = [&] {
    return std::tuple{flow.time(),
                      flow.state(),
                      flow.mesh().points(),
                      plate.time(),
                      plate.motion().displacement().last(),
                      plate.motion().velocity().last()};
  };
  auto before = snapshot();
  std::string message;
  try {
    for (int k = 0; k < 6; ++k) {
      fsi.advance();
      before = snapshot();
    }
  } catch (const TangledMesh& error) {
    message = error.what();
  }
  CAPTURE(message);
  CHECK(flow.time() > 0);
  CHECK(testing::has_text(message, fmt::format("at t = {:g} ", flow.time() + 0.13)));
  CHECK(testing::has_text(message, "inverts or flattens triangle "));
  CHECK(testing::has_text(message, "use an unfitted method"));
  CHECK((snapshot() == before));
  CHECK_THROWS_WITH_AS(fsi.advance(), message.c_str(), TangledMesh);
}

TEST_CASE("a step that fails after the mesh has moved puts the mesh back") {
  auto leaflet = rigs::beam(mesh::segment({0.5, 0}, {0.5, 0.5}, 4));
  leaflet.set("start", solid::Clamped{});
  bool broken = false;
  leaflet.set("end", solid::Force{[&](double /*t*/) { return Vec<2>{broken ? std::nan("") : 60, 0}; }});
  auto flow = rigs::box(support::cube<Triangle>(8));
  FittedScheme fsi{flow, leaflet, {}, stepping::Bdf2{0.01}};
  rigs::march(fsi, 2);
  const auto points = flow.mesh().points();
  broken = true;
  CHECK_THROWS_AS(fsi.advance(), InputError);
  CHECK(flow.mesh().points() == points);
  broken = false;
  fsi.advance();
  CHECK(flow.mesh().points() != points);
}

TEST_CASE("the fitted method refuses a structure that its mesh does not fit, and leaves the mesh whole") {
  const auto refused = [](rigs::Beam beam, std::string_view reason, const interfaces::Ale<>& method = {}) {
    auto flow = rigs::box(support::cube<Triangle>(4));
    const std::string message = testing::refusal([&] { return FittedScheme{flow, beam, method, stepping::Bdf2{1}}; });
    CAPTURE(message);
    CHECK(testing::has_text(message, reason));
    CHECK(flow.twins().empty());
  };
  refused(rigs::clamped(mesh::segment({0.5, 0}, {0.5, 1}, 5)), "there is none at (0.5, 0.2)");
  refused(rigs::clamped(mesh::segment({0.5, 0.5}, {0.5, 1.25}, 3)), "there is none at (0.5, 1.25)");
  refused(rigs::clamped(mesh::segment({0.5, 0}, {0.5, 1}, 2)), "to be a facet");
  refused(rigs::beam(mesh::segment({0.5, 0}, {0.5, 0.5}, 2)), "boundary at (0.5, 0)");
  refused(rigs::beam(mesh::segment({0.5, 0.25}, {0.5, 0.5}, 1)), "free rim");
  refused(rigs::clamped(mesh::segment({0.5, 0}, {0.5, 1}, 4)), "lid", {.sliding = {"lid"}});
}

}  // namespace
