#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <numbers>

#include "coapt/solid/solvers/equilibrium.hpp"
#include "solid/sze.hpp"
#include "support/approx.hpp"

using namespace coapt;
using namespace coapt::testing;
using std::numbers::pi;

TEST_CASE("a small force bends a cantilever as beam theory says, at second order") {
  constexpr double force = 1e-6;
  constexpr double shear_stiffness = 0.1 * 1.2e6 * (1 - 0.4) / 2;
  constexpr double exact = force * (1000 / 300.0 + 10 / shear_stiffness);
  for (const int segments : {8, 32}) {
    Beam beam = cantilever(10, segments, 0.4);
    beam.set("end", solid::Force{Vec<2>{0, force}});
    solid::solve_static(beam);
    CHECK((1 - tip(beam).y() / exact) * segments * segments == approx(0.25).epsilon(1e-3));
  }
}

TEST_CASE("a very thin pinned beam sags under its weight without locking") {
  Beam beam{mesh::segment({0, 0}, {1, 0}, 64), {.young = 1.2e13}, {.thickness = 1e-4, .density = 1}};
  beam.set("start", solid::Pinned{});
  beam.set("end", solid::Pinned{});
  beam.set(solid::SurfaceForce{Vec<2>{0, -1e-5}});
  solid::solve_static(beam);
  CHECK(std::abs(beam.displacement()(1, 32) / (-5e-5 / 384) - 1) < 1e-3);
}

TEST_CASE("the cantilevers of Sze, Liu and Lo are followed along their load paths") {
  CHECK(end_shear_error(16) < 0.01);
  CHECK(end_moment_error(64) < 0.01);
}

TEST_CASE("a column stays straight below Euler's load and follows the elastica above it") {
  constexpr double euler = pi * pi * 100 / (4 * 10 * 10);
  Beam column = cantilever(10, 64);
  column.set("end", solid::Force{[](double factor) { return Vec<2>{-factor * euler, 1e-6 * euler}; }});
  solid::solve_static(column, 0.98);
  CHECK(tip(column).norm() < 1e-3);
  // With the tip turned by 60 degrees, the elliptic modulus is 1/2 and its complete integrals are these.
  constexpr double first_kind = 1.685750354812596;
  constexpr double second_kind = 1.467462209339427;
  solid::solve_static(column, std::pow(2 * first_kind / pi, 2));
  const Vec<2> exact = 10 * Vec<2>{2 * second_kind / first_kind - 2, 1 / first_kind};
  CHECK((tip(column) - exact).norm() < 2e-3 * exact.norm());
}

TEST_CASE("a perfect column does not stay straight above Euler's load") {
  Beam column = cantilever(10, 64);
  column.set("end", solid::Force{Vec<2>{-1.15172 * pi * pi / 4, 0}});
  solid::solve_static(column);
  CHECK(std::abs(tip(column).y()) == approx(5.932).epsilon(2e-3));
}

TEST_CASE("a beam that its supports do not hold is an error that says so") {
  const doctest::Contains supports("supports");
  Beam loose = spiral();
  CHECK_THROWS_WITH_AS(solid::solve_static(loose), doctest::Contains("free to float"), SolveError);
  loose.set("end", solid::Force{Vec<2>{0, 0.01}});
  CHECK_THROWS_WITH_AS(solid::solve_static(loose), supports, SolveError);
  CHECK(loose.displacement().isZero(0));

  Beam hinged = cantilever(10, 16);
  hinged.set("start", solid::Pinned{});
  hinged.set("end", solid::Moment{1.0});
  CHECK_THROWS_WITH_AS(solid::solve_static(hinged), supports, SolveError);
}
