// Nitsche-XFEM against exact flows, wherever the structure cuts the mesh.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <utility>
#include <vector>

#include "coupling/rigs.hpp"
#include "io/scratch.hpp"
#include "support/interface_flow.hpp"
#include "support/meshes.hpp"

namespace {

using namespace coapt;
using interfaces::NitscheXfem;
using CutScheme = coupling::Implicit<rigs::Flow, rigs::Beam, NitscheXfem, stepping::Bdf2>;

/// The velocity and the pressure on the point's side of the structure.
Vec<3> sided_value(const CutScheme& fsi, const Vec<2>& x) {
  return fsi.method().value(mesh::Locator<Triangle>(fsi.flow().mesh()).find(x).value().cell, x);
}

TEST_CASE("Nitsche-XFEM is of second order across a kink and a jump") {
  for (const bool regular : {true, false}) {
    CAPTURE(regular);
    const auto errors = [&](int n) {
      const auto grid = support::cube<Triangle>(n);
      return support::fixed_membrane(regular ? grid : support::irregular(grid), 0.51);
    };
    const auto coarse = errors(16);
    const auto fine = errors(32);
    CHECK(fine.velocity < 5e-3);
    CHECK(std::log2(coarse.velocity / fine.velocity) > 1.85);
    CHECK(std::log2(coarse.pressure / fine.pressure) > 1);
  }
}

TEST_CASE("neither error nor iterations feel a cut that slides onto the edges") {
  constexpr int n = 24;  // large enough to be solved by multigrid
  const auto mesh = support::cube<Triangle>(n);
  std::vector<support::InterfaceErrors> runs;
  for (const double fraction : {0.5, 1e-2, 1e-6, 1e-10, 0.0, -1e-10, -1e-2}) {
    runs.push_back(support::fixed_membrane(mesh, 0.5 + fraction / n));
  }
  const auto spread = [&](double support::InterfaceErrors::* figure) {
    const auto [least, most] = std::ranges::minmax(runs, {}, figure);
    return most.*figure / least.*figure;
  };
  CHECK(spread(&support::InterfaceErrors::velocity) < 2);
  CHECK(spread(&support::InterfaceErrors::pressure) < 2);
  CHECK(spread(&support::InterfaceErrors::iterations) < 2);
}

TEST_CASE("Nitsche-XFEM keeps its order as a membrane drifts over the nodes") {
  const auto coarse = support::drifting_membrane(support::cube<Triangle>(16), 8);
  const auto fine = support::drifting_membrane(support::cube<Triangle>(32), 16);
  CHECK(std::log2(coarse.velocity / fine.velocity) > 1.85);
  CHECK(std::log2(coarse.pressure / fine.pressure) > 1);
}

TEST_CASE("a cut holds a pressure jump exactly, with the fluid at rest") {
  constexpr double jump = 1e5;
  const auto grid = mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8});
  const auto check = [&](const Mesh<Triangle>& mesh, const Vec<2>& from, const Vec<2>& to) {
    CAPTURE(to_text(from));
    auto flow = rigs::channel(mesh, 1000);
    flow.set("left", fluid::Pressure{jump});
    auto valve = rigs::clamped(mesh::segment(from, to, 11));
    const Vec<2> normal = valve.mesh().map(0).normal().normalized() * (to.y() - from.y());
    valve.set(solid::SurfaceForce{Vec<2>(-jump * normal)});
    CutScheme fsi{flow, valve, {}, stepping::Bdf2{0.05}};
    rigs::march(fsi, 3);
    CHECK(flow.velocity().cwiseAbs().maxCoeff() < 1e-6);
    CHECK(valve.displacement().cwiseAbs().maxCoeff() < 1e-8);
    const Vec<2> x = from + 0.3 * (to - from);
    CHECK((sided_value(fsi, x - 1e-4 * normal) - Vec<3>{0, 0, jump}).norm() < 1e-7 * jump);
    CHECK(sided_value(fsi, x + 1e-4 * normal).norm() < 1e-7 * jump);
  };
  check(support::irregular(grid), {0.83, 0}, {1.07, 1});
  check(support::irregular(grid), {1.07, 1}, {0.83, 0});
  check(grid, {1, 0}, {1, 1});        // along edges
  check(grid, {0.75, 0}, {1.25, 1});  // through vertices
}

TEST_CASE("a film between two membranes in one cell holds a pressure of its own") {
  constexpr double upstream = 1e5;
  constexpr double film = -4e4;
  const auto mesh = mesh::rectangle<Triangle>({0, 0}, {2, 1}, {16, 8});
  for (const double width : {0.05, 1e-3}) {
    CAPTURE(width);
    const double middle = 1.06;
    const auto wall = [](double x) { return mesh::segment({x, 0}, {x, 1}, 11); };
    auto flow = rigs::channel(mesh, 1000);
    flow.set("left", fluid::Pressure{upstream});
    auto walls = rigs::clamped(mesh::join(wall(middle - width / 2), wall(middle + width / 2)));
    walls.set(
        solid::SurfaceForce{[=](const Vec<2>& x) { return Vec<2>{x.x() < middle ? film - upstream : -film, 0}; }});
    CutScheme fsi{flow, walls, {}, stepping::Bdf2{0.05}};
    rigs::march(fsi, 3);
    CHECK(walls.displacement().cwiseAbs().maxCoeff() < 1e-8);
    for (const auto& [offset, pressure] : {std::pair{-width, upstream}, {0.0, film}, {width, 0.0}}) {
      CHECK((sided_value(fsi, {middle + offset, 0.3}) - Vec<3>{0, 0, pressure}).norm() < 1e-7 * upstream);
    }
  }
}

TEST_CASE("a plate with two free tips does not disturb a shear flow that vanishes on it") {
  const auto mesh = support::irregular(support::cube<Triangle>(8));
  const Vec<2> centre{0.5, 0.47};
  const Vec<2> along{0.96, 0.28};
  const auto shear = [=](const Vec<2>& x) { return Vec<2>(geometry::orientation(centre, centre + along, x) * along); };
  rigs::Flow flow{mesh, {.density = 100, .viscosity = 10}, {}, {.tolerance = 1e-10}};
  for (const auto& [tag, facets] : mesh.tags()) {
    flow.set(tag, fluid::Velocity{shear});
  }
  flow.start_from(shear);
  auto plate = rigs::beam(mesh::segment(centre - 0.3 * along, centre + 0.3 * along, 9));
  rigs::march(CutScheme{flow, plate, {}, stepping::Bdf2{0.05}}, 3);
  double worst = 0;
  for (int node = 0; node < mesh.node_count(); ++node) {
    worst = std::max(worst, (flow.velocity().col(node) - shear(mesh.points()[node])).norm());
  }
  CHECK(worst < 1e-8);
  CHECK(plate.displacement().cwiseAbs().maxCoeff() < 1e-8);
}

/// Stokes's flow round the tip of a plate has the stream function (Re sqrt z)^3. Its pressure jumps by 3 mu/sqrt(r),
/// so a length L feels 6 mu sqrt(L). Returns the error of the velocity in the L2 norm, and that of the force.
Vec<2> errors_round_tip(int n) {
  const Vec<2> tip{0.5 + 0.3 / n, 0.5 + 0.6 / n};
  const auto exact = [=](const Vec<2>& x) {
    const auto root = std::sqrt(std::complex{x.x() - tip.x(), x.y() - tip.y()});
    return Vec<2>(1.5 * std::pow(root.real(), 2) / std::norm(root) * Vec<2>{root.imag(), -root.real()});
  };
  const auto mesh = support::cube<Triangle>(n);
  rigs::Flow flow{mesh, {.density = 1e-6, .viscosity = 1}};
  for (const auto& [tag, facets] : mesh.tags()) {
    flow.set(tag, fluid::Velocity{exact});
  }
  rigs::Beam plate{mesh::segment({0, tip.y()}, tip, n), {.young = 1e12, .poisson = 0}, {.thickness = 1, .density = 1}};
  plate.set("start", solid::Clamped{});
  CutScheme fsi{flow, plate, {}, stepping::Bdf2{1}};
  fsi.advance();
  double square = 0;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Vec<2> x = mesh.map(cell).centre();
    square += (fsi.method().value(cell, x).head<2>() - exact(x)).squaredNorm() / mesh.cell_count();
  }
  const double force = solid::translations<rigs::Beam>(fsi.force()).row(1).sum();
  return {std::sqrt(square), std::abs(force / (-6 * std::sqrt(tip.x())) - 1)};
}

TEST_CASE("the flow round a free tip, and its force, converge at the first order that the singularity allows") {
  const Vec<2> coarse = errors_round_tip(16);
  const Vec<2> fine = errors_round_tip(32);
  CHECK(std::log2(coarse[0] / fine[0]) > 0.85);
  CHECK(std::log2(coarse[1] / fine[1]) > 0.85);
  CHECK(fine[1] < 0.1);
}

TEST_CASE("Nitsche-XFEM refuses bad penalties, and a structure that it cannot cut along") {
  const auto mesh = support::cube<Triangle>(6);
  const auto attempt = [&](mesh::Curve curve, const interfaces::Penalties& penalties = {}) {
    auto flow = rigs::channel(mesh);
    auto beam = rigs::beam(std::move(curve));
    CutScheme{flow, beam, {penalties}, stepping::Bdf2{0.01}}.advance();
  };
  const auto leaflet = mesh::segment({0.4, 0}, {0.4, 0.6}, 6);
  using doctest::Contains;
  CHECK_NOTHROW(attempt(leaflet, interfaces::Penalties::thesis()));
  CHECK_THROWS_WITH_AS(attempt(leaflet, {.nitsche = 0}), Contains("Nitsche's penalty"), InputError);
  CHECK_THROWS_WITH_AS(attempt(leaflet, {.ghost = std::numeric_limits<double>::quiet_NaN()}), Contains("ghost penalty"),
                       InputError);
  CHECK_THROWS_WITH_AS(attempt(leaflet, {.interior = {.velocity = -1}}), Contains("on the velocity"), InputError);
  CHECK_THROWS_WITH_AS(attempt(leaflet, {.interior = {.pressure = 0}}), Contains("on the pressure"), InputError);
  CHECK_THROWS_WITH_AS(attempt(mesh::segment({0, 0.4}, {0.6, 0.4}, 6)), Contains("open boundary"), InputError);
  CHECK_THROWS_WITH_AS(attempt(mesh::segment({0.4, 0.5}, {0.4, 1.2}, 6)), Contains("outside the fluid"), InputError);
  CHECK_THROWS_WITH_AS(attempt(mesh::polygon({{0.1, 0.2}, {0.9, 0.7}, {0.8, 0.1}, {0.2, 0.9}})),
                       Contains("crosses itself"), SolveError);
}

}  // namespace
