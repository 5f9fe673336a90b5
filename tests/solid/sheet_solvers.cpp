// Shells in 3D along load paths and in motion.
#include <doctest/doctest.h>

#include <numbers>

#include "coapt/post/measures.hpp"
#include "io/scratch.hpp"
#include "solid/sheets.hpp"
#include "support/approx.hpp"

namespace sheets {

/// Two flat halves that lean on each other and bend freely: a von Mises truss. Its load is h (h0^2 - h^2) at the
/// height h of its ridge, in units of E t/L^3.
constexpr double rise = 0.1;

solid::Shell<Line> truss() {
  solid::Shell<Line> half{mesh::segment({0, 0}, {1, rise}, 1), {std::pow(1 + rise * rise, 1.5) / 0.1, 0}, {0.1, 1}};
  half.set("start", solid::Pinned{});
  half.set("end", solid::Fixed{.x = true});
  half.set("end", solid::Force{[](double t) { return Vec<2>{0, -t / 2}; }});
  return half;
}

TEST_CASE("arc length follows a truss over its limit point and along the unstable branch") {
  auto half = truss();
  solid::LoadPath path(half, 0.005);
  int unstable = 0;
  for (int step = 0; step < 32; ++step) {
    path.advance();
    const double h = rise + half.displacement()(1, 1);
    CHECK(std::abs(path.load() - h * (rise * rise - h * h)) < 1e-10);
    CHECK(path.stable() == (std::abs(h) > rise / std::sqrt(3)));
    unstable += path.stable() ? 0 : 1;
  }
  CHECK(unstable > 10);
  CHECK(half.displacement()(1, 1) < -2 * rise);
}

TEST_CASE("load steps snap a truss through") {
  auto half = truss();
  solid::change_load(half, 0, 6e-3);
  CHECK(rise + half.displacement()(1, 1) == approx(-0.2));
}

TEST_CASE("a shallow roof snaps through with the loads of Sze, Liu and Lo") {
  // Table 9a, for a hinged roof of thickness 12.7: the load peaks at 2226 and falls to 519.
  const auto at = [](double u, double v) {
    return Vec<3>{254 * u, 2540 * std::sin(0.1 * v), 2540 * std::cos(0.1 * v)};
  };
  solid::Shell<Triangle> roof{mesh::patch<Triangle>({8, 8}, at), {3102.75, 0.3}, {12.7, 1}};
  roof.set("left", solid::Symmetry<3>{ex});
  roof.set("bottom", solid::Symmetry<3>{ey});
  roof.set("top", solid::Pinned{});
  roof.set_at(at(0, 0), solid::Force{[](double t) -> Vec<3> { return -t / 4 * ez; }});
  solid::LoadPath path(roof, 0.3);
  double peak = 0;
  double trough = HUGE_VAL;
  for (int step = 0; step < 200 && path.load() < 3000; ++step) {
    path.advance();
    peak = trough == HUGE_VAL ? std::max(peak, path.load()) : peak;
    trough = path.stable() ? trough : std::min(trough, path.load());
  }
  CHECK(peak / 2226 == approx(1).epsilon(0.01));
  CHECK(trough / 519 == approx(1).epsilon(0.02));
  CHECK(path.load() >= 3000);
}

TEST_CASE("statics refuses a structure that is free to float or to swing, and a load that it cannot take") {
  solid::Shell<Triangle> shell{saddle<Triangle>(), {100, 0.3}, {0.1, 1}};
  shell.set("left", solid::Fixed{.x = true, .z = true});
  CHECK(testing::has_text(testing::refusal<SolveError>([&] { solid::solve_static(shell); }),
                          "free to float along (0, 1, 0)"));

  auto balloon = tube<Triangle>(solid::NeoHookean{1}, {0.01, 1});
  balloon.set(solid::Pressure{[](double t) { return 0.02 * t; }});
  CHECK(
      testing::has_text(testing::refusal<SolveError>([&] { solid::change_load(balloon, 0, 1); }), "even in steps of"));
  CHECK(balloon.displacement().allFinite());
}

/// The radius gained after one radian of a tube's breathing, in units of its amplitude.
template <class Integrator>
double breathe(int steps) {
  const Integrator integrator{1.0 / steps};
  auto shell = tube<Quadrilateral>(solid::SaintVenantKirchhoff{1, 0}, {1e-3, 1});
  Vector velocity = Vector::Zero(shell.mass().size());
  for (int node = 0; const Vec<3>& x : shell.mesh().points()) {
    velocity.segment<2>(5 * node++) = 1e-5 * x.head<2>();
  }
  shell.motion().restart(0 * velocity, velocity.cwiseProduct(solid::StructureView(shell).mobility()));
  for (int step = 0; step < steps; ++step) {
    solid::advance(shell, integrator);
  }
  return moved(shell, ex).x() / 1e-5;
}

TEST_CASE_TEMPLATE("a shell's integrators are of second order", Integrator, stepping::Bdf2, stepping::Midpoint,
                   stepping::GeneralizedAlpha) {
  const double middle = breathe<Integrator>(32);
  const double fine = breathe<Integrator>(64);
  CHECK(std::abs(fine - std::sin(1.0)) < 1e-3);
  CHECK(std::abs(std::log2((breathe<Integrator>(16) - middle) / (middle - fine)) - 2) < 0.15);
}

TEST_CASE("a free shell that tumbles keeps its momenta and its energy under the mid-point rule") {
  solid::Shell<Quadrilateral> shell{saddle<Quadrilateral>(), {1e3, 0.3}, {0.1, 1}};
  Vector velocity = Vector::Zero(shell.mass().size());
  for (int node = 0; const Vec<3>& x : shell.mesh().points()) {
    velocity.segment<3>(5 * node++) = Vec<3>{2, 1, 0.3}.cross(x);
  }
  shell.motion().restart(0 * velocity, velocity);
  const auto momenta = [&] {
    Vec<6> sum = Vec<6>::Zero();
    const Nodal<3> x = solid::positions(shell);
    for (int node = 0; node < x.cols(); ++node) {
      const Vec<3> momentum = shell.mass()[5 * node] * shell.velocity().col(node);
      sum += (Vec<6>() << momentum, x.col(node).cross(momentum)).finished();
    }
    return sum;
  };
  const Vec<6> first = momenta();
  const double energy = post::total_energy(shell);
  for (int step = 0; step < 400; ++step) {
    solid::advance(shell, stepping::Midpoint{0.01});
  }
  CHECK((momenta() - first).norm() < 1e-9 * first.norm());
  CHECK(post::total_energy(shell) / energy == approx(1).epsilon(2e-3));
}

TEST_CASE("a step that fails even in parts is an error, and leaves the shell as it was") {
  auto balloon = tube<Triangle>(solid::NeoHookean{1}, {0.01, 1e-12});
  balloon.set(solid::Pressure{0.02});
  CHECK(testing::has_text(testing::refusal<SolveError>([&] { solid::advance(balloon, stepping::Bdf1{1}); }),
                          "failed even in 64 parts"));
  CHECK(balloon.time() == 0);
  CHECK(balloon.displacement().isZero(0));
}

TEST_CASE("a director that is upside down is in balance, but is not left so") {
  solid::Shell<Triangle> sheet{
      mesh::patch<Triangle>({2, 2}, [](double u, double v) { return Vec<3>{u, v, 0}; }), {10, 0.3}, {0.01, 1}};
  sheet.set("left", solid::Clamped{});
  Vector d = Vector::Zero(sheet.mass().size());
  auto angles = d.segment<2>(5 * sheet.mesh().node_at({0.5, 0.5, 0}) + 3);
  angles = 1.5 * Vec<2>{0.6, 0.8};
  CHECK(!sheet.turn_upright(d));
  angles *= std::numbers::pi / 1.5;
  CHECK(sheet.gradient(d, 0).norm() < 1e-12);
  for (int step = 0; step < 2; ++step) {
    sheet.motion().accept(stepping::Bdf1{1}.step(step, step), d);
  }
  solid::advance(sheet, stepping::Bdf1{1});
  CHECK(sheet.motion().displacement().last().norm() < 1e-9);
}

}  // namespace sheets
