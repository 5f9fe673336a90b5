#include <doctest/doctest.h>

#include "coapt/core/state.hpp"
#include "io/scratch.hpp"
#include "solid/sheets.hpp"
#include "support/approx.hpp"

namespace relaxation_tests {

using namespace sheets;

TEST_CASE("a quasi-static solve takes an arch through its snap, to the shape that balances the load") {
  const auto arch = [] {
    mesh::Curve curve = mesh::segment({0, 0}, {1, 0}, 40);
    auto points = curve.points();
    std::ranges::for_each(points, [](Vec<2>& x) { x.y() = 0.05 * std::sin(pi * x.x()); });
    curve.move_to(points);
    solid::Shell beam{curve, solid::SaintVenantKirchhoff{1e6, 0}, {0.01, 1}};
    beam.set("start", solid::Pinned{});
    beam.set("end", solid::Pinned{});
    return beam;
  };
  // A shallow arch with the deflection a sin(pi x) bears the load q sin(pi x).
  const auto load = [](double a) {
    return std::pow(pi, 4) * (1e6 * 1e-6 / 12 * (0.05 - a) + 1e6 * 0.01 / 4 * (0.05 * 0.05 - a * a) * a);
  };
  auto beam = arch();
  beam.set(solid::SurfaceForce{
      [&](const Vec<2>& x, double t) { return Vec<2>{0, -t * load(-0.06) * std::sin(pi * x.x())}; }});
  solid::relax(beam, 0, 1, {.tolerance = 1e-7});
  CHECK(solid::positions(beam)(1, 20) == approx(-0.06).epsilon(0.01));
  const Vector d = beam.motion().displacement().last();
  solid::solve_static(beam, 1);
  CHECK((beam.motion().displacement().last() - d).norm() < 1e-5 * d.norm());
}

TEST_CASE("a quasi-static solve goes on from its saved state bit for bit") {
  solid::Shell whole{mesh::segment({0, 0}, {1, 0}, 8), solid::SaintVenantKirchhoff{1e6, 0}, {0.01, 1}};
  whole.set("start", solid::Clamped{});
  whole.set(solid::SurfaceForce{[](double t) { return Vec<2>{0, t}; }});
  auto resumed = whole;
  solid::QuasiStatic first(whole, 0, 1);
  solid::QuasiStatic second(resumed, 0, 1);
  first.advance(0.4);
  load_state(resumed, save_state(whole));
  load_state(second, save_state(first));
  CHECK(first.advance(1) == second.advance(1));
  CHECK(resumed.displacement() == whole.displacement());
}

TEST_CASE("a quasi-static solve says so when nothing bears the load") {
  solid::Shell beam{mesh::segment({0, 0}, {1, 0}, 2), solid::SaintVenantKirchhoff{1e6, 0}, {0.01, 1}};
  beam.set(solid::SurfaceForce{[](double t) { return Vec<2>{0, t}; }});
  CHECK(testing::has_text(testing::refusal<SolveError>([&] { solid::relax(beam, 0, 1); }), "does not come to rest"));
}

TEST_CASE("Rayleigh's damping takes a mode down at its ratio") {
  constexpr double frequency = 3.516015 * 0.1;  // of a cantilever with EI / (rho A) = 0.01
  for (const solid::Damping damping : {solid::Damping{.mass = 0.04 * frequency}, {.stiffness = 0.04 / frequency}}) {
    solid::Shell beam{mesh::segment({0, 0}, {1, 0}, 24), solid::SaintVenantKirchhoff{1200, 0}, {0.01, 1}};
    beam.set("start", solid::Clamped{});
    beam.set(damping);
    const auto mode = [](double x) {
      const double k = 1.875104 * x;
      return std::cosh(k) - std::cos(k) - 0.734096 * (std::sinh(k) - std::sin(k));
    };
    beam.set(solid::SurfaceForce{[&](const Vec<2>& x, double t) { return Vec<2>{0, t > 0 ? 0 : 1e-6 * mode(x.x())}; }});
    solid::solve_static(beam);
    const double first = beam.displacement()(1, 24);
    for (int step = 0; step < 400; ++step) {
      solid::advance(beam, stepping::Bdf2{2 * pi / frequency / 200});
    }
    CHECK(std::log(first / beam.displacement()(1, 24)) / (4 * pi) == approx(0.02).epsilon(0.02));
  }
}

}  // namespace relaxation_tests
