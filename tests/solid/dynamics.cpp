#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <vector>

#include "solid/beams.hpp"
#include "support/approx.hpp"

using namespace coapt;
using namespace coapt::testing;

namespace {

/// A mass of 2 on a spring of stiffness 8, pulled along x by a force of 8 t: u = t - sin(2 t) / 2.
class Oscillator {
 public:
  static constexpr int dim = 2;
  static constexpr int block = 2;

  [[nodiscard]] const mesh::Curve& mesh() const { return mesh_; }
  [[nodiscard]] static Vector mass() { return Vector::Constant(4, 2); }
  [[nodiscard]] static std::vector<bool> held() { return {true, true, false, true}; }
  [[nodiscard]] const solid::Motion& motion() const { return motion_; }
  [[nodiscard]] solid::Motion& motion() { return motion_; }

  [[nodiscard]] static double energy(const Vector& d, double time) { return 4 * d[2] * (d[2] - 2 * time); }
  [[nodiscard]] static solid::Tangent tangent(const Vector& d, double time) {
    return {.gradient = 8 * (d[2] - time) * Vector::Unit(4, 2), .hessian = {{2, 2, 8}}};
  }

 private:
  mesh::Curve mesh_ = mesh::segment({0, 0}, {1, 0}, 1);
  solid::Motion motion_{4};
};

}  // namespace

TEST_CASE("a structure of one's own rests, and moves at second order") {
  const auto error = [](int steps) {
    Oscillator oscillator;
    for (int k = 0; k < steps; ++k) {
      solid::advance(oscillator, stepping::Bdf2(1.0 / steps));
    }
    return std::hypot(solid::positions(oscillator)(0, 1) - (2 - std::sin(2.0) / 2),
                      oscillator.motion().velocity().last()[2] - (1 - std::cos(2.0)));
  };
  CHECK(std::abs(std::log2(error(100) / error(200)) - 2) < 0.05);
  Oscillator oscillator;
  solid::solve_static(oscillator, 0.3);
  CHECK(solid::positions(oscillator)(0, 1) == approx(1.3).epsilon(1e-14));
}

TEST_CASE("a cantilever swings at its first natural frequency") {
  constexpr double root = 1.875104068711961;  // of cos x cosh x = -1
  constexpr double period = 2 * std::numbers::pi * 10 / (root * root);
  Beam beam = cantilever(10, 32);
  // A load in the shape of the first mode leaves the others at rest when it is removed.
  beam.set(solid::SurfaceForce{[](const Vec<2>& x, double time) {
    const double s = root * x.x() / 10;
    const double ratio = (std::cosh(root) + std::cos(root)) / (std::sinh(root) + std::sin(root));
    return Vec<2>{0, time > 0 ? 0 : 1e-4 * (std::cosh(s) - std::cos(s) - ratio * (std::sinh(s) - std::sin(s)))};
  }});
  solid::solve_static(beam);
  constexpr double step = period / 400;
  std::vector<double> crossings;
  while (beam.time() < 1.5 * period) {
    const double before = tip(beam).y();
    solid::advance(beam, stepping::Bdf2(step));
    if (const double after = tip(beam).y(); before > 0 && after <= 0) {
      crossings.push_back(beam.time() - step * after / (after - before));
    }
  }
  REQUIRE(crossings.size() == 2);
  CHECK(std::abs((crossings[1] - crossings[0]) / period - 1) < 1e-3);
}

TEST_CASE("a free beam falls as a rigid body") {
  Beam beam = spiral();
  beam.set(solid::SurfaceForce{Vec<2>{0, -0.2 * 9.81}});
  for (int k = 0; k < 10; ++k) {
    solid::advance(beam, stepping::Bdf2(0.1));
  }
  CHECK((beam.velocity().colwise() - Vec<2>{0, -9.81}).norm() < 1e-9);
}

TEST_CASE("metres and centimetres give the same motion in the same iterations") {
  const auto run = [](double metre, double kilogram) {
    const double pascal = kilogram / metre;
    Beam leaflet{mesh::segment({0, 0}, {0, 0.01 * metre}, 24),
                 {.young = 1e6 * pascal, .poisson = 0.4},
                 {.thickness = 2e-4 * metre, .density = 1000 * kilogram / std::pow(metre, 3)}};
    leaflet.set("start", solid::Clamped{});
    leaflet.set(solid::SurfaceForce{[=](double time) { return Vec<2>{(time > 0 ? -5 : 3) * pascal, 0}; }});
    int iterations = solid::solve_static(leaflet);
    for (int k = 0; k < 20; ++k) {
      iterations += solid::advance(leaflet, stepping::Bdf2(1e-3));
    }
    return std::pair(Vec<2>(tip(leaflet) / metre), iterations);
  };
  const auto [si, si_iterations] = run(1, 1);
  const auto [cgs, cgs_iterations] = run(100, 1000);
  CHECK(si.norm() > 1e-3);
  CHECK((si - cgs).norm() < 1e-10 * si.norm());
  CHECK(si_iterations == cgs_iterations);
}

TEST_CASE("a step that is refused half-way leaves the structure as it was") {
  Beam beam = cantilever(1, 4);
  int refusals = 0;
  beam.set(solid::SurfaceForce{[&](double time) {
    if (time > 0.75) {
      refusals++ == 0 ? throw SolveError("too long a step") : throw InputError("no such load");
    }
    return Vec<2>{0, 1};
  }});
  CHECK_THROWS_AS(solid::advance(beam, stepping::Bdf1(1)), InputError);
  CHECK(beam.time() == 0);
  CHECK(beam.displacement().isZero(0));
}
