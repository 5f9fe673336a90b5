// Shells whose mesh is their shape under load, and the tissue around them.
#include <doctest/doctest.h>

#include <cmath>

#include "io/scratch.hpp"
#include "solid/sheets.hpp"
#include "support/approx.hpp"
#include "support/derivatives.hpp"

namespace prestress {

using namespace coapt;
using testing::refusal, testing::has_text;

constexpr double radius = 0.5;
constexpr double thickness = 0.02;
constexpr int around = 48;

/// A piece of an endless tube.
template <solid::Material M>
auto tube(const M& material, double pressure) {
  solid::Shell wall{mesh::tube(radius, 0.2, around, 2), material, {.thickness = thickness, .density = 1}};
  wall.set("inlet", solid::Symmetry<3>{Vec<3>::UnitZ()});
  wall.set("outlet", solid::Symmetry<3>{Vec<3>::UnitZ()});
  wall.set(solid::TissueSupport{.stiffness = 1e-3});
  wall.set(solid::Pressure{[=](double t) { return pressure * (1 + t); }});
  return wall;
}

template <solid::Structure S>
double swelling(const S& wall) {
  return solid::positions(wall).topRows(2).colwise().norm().mean() - radius;
}

TEST_CASE("a prestressed tube keeps its shape, bears Laplace's tension, and yields to more as a thin shell does") {
  constexpr double pressure = 1e4;
  const solid::SaintVenantKirchhoff material{5e6, 0.3};
  auto wall = tube(material, pressure);
  wall.prestress();
  solid::solve_static(wall, 0);
  CHECK(wall.displacement().norm() < 1e-7);
  CHECK(wall.membrane()[around].tension[0] == approx(pressure * radius).epsilon(0.003));
  solid::solve_static(wall, 0.01);
  CHECK(swelling(wall) == approx(0.01 * pressure * radius * radius * 0.91 / (5e6 * thickness)).epsilon(0.005));
}

TEST_CASE("tissue that stiffens is as stiff as its prestress makes it") {
  constexpr double pressure = 1e5;
  const solid::LeeSacks material{.c0 = 7e5, .c1 = 1.3e5, .c2 = 38};
  auto wall = tube(material, pressure);
  wall.prestress();
  solid::solve_static(wall, 0);
  REQUIRE(wall.displacement().norm() < 1e-7);
  const Dual<3> state = solid::detail::density<Dual<3>>(material, {wall.membrane()[around].strain[0], 0, 0});
  CHECK(state.gradient[0] == approx(pressure * radius / thickness).epsilon(0.01));
  CHECK(state.hessian(0, 0) > 5 * solid::detail::density<Dual<3>>(material, Vec<3>::Zero()).hessian(0, 0));
  solid::solve_static(wall, 1e-3);
  CHECK(swelling(wall) == approx(1e-3 * pressure * radius * radius / (state.hessian(0, 0) * thickness)).epsilon(0.02));
}

template <solid::Structure S>
void check_balance(S shell) {
  const Vector rest = Vector::Zero(shell.mass().size());
  const Nodal<S::dim> loads =
      support::random_vector(S::dim * shell.mesh().node_count(), 1e-3).reshaped(S::dim, shell.mesh().node_count());
  shell.set("left", solid::Clamped{});
  shell.set(solid::TissueSupport{.stiffness = 0.5});
  shell.set(solid::Pressure{0.01});
  shell.prestress(loads);
  Vector lack = shell.gradient(rest, 0);
  lack.reshaped(S::block, loads.cols()).topRows(S::dim) -= loads;
  CHECK(solid::StructureView(shell).mobility().cwiseProduct(lack).norm() < 1e-9 * loads.norm());
  CHECK(support::tangent_error(shell, support::random_vector(rest.size(), 0.01), 0, 1e-6) < 1e-6);
}

TEST_CASE("any shape is in balance under the loads that it was prestressed for, and keeps a true tangent") {
  const solid::Section section{.thickness = 0.1, .density = 1};
  check_balance(solid::Shell<Triangle>{sheets::saddle<Triangle>(), {100, 0.3}, section});
  check_balance(solid::Shell<Quadrilateral>{sheets::saddle<Quadrilateral>(), {100, 0.3}, section});
  mesh::Curve curve = mesh::segment({0, 0}, {1, 0.3}, 6);
  curve.tag("left", curve.facets("start"));
  check_balance(solid::Shell<Line>{curve, {100, 0.3}, section});
}

TEST_CASE("a prestress that cannot be had is refused, and leaves the shell as it was") {
  solid::Shell<Line> beam{mesh::segment({0, 0}, {1, 0}, 4), {100, 0.3}, {0.1, 1}};
  const Vector rest = Vector::Zero(beam.mass().size());
  CHECK(has_text(refusal([&] { beam.prestress(Nodal<2>::Ones(2, 3)); }), "5 nodes"));
  CHECK_THROWS_AS(beam.prestress(Nodal<2>::Ones(2, 5)), SolveError);
  CHECK(beam.gradient(rest, 0).isZero(0));
  beam.set("start", solid::Clamped{});
  beam.prestress(Nodal<2>::Ones(2, 5));
  CHECK(has_text(refusal([&] { beam.set("end", solid::Pinned{}); }), "supports before it is prestressed"));
  CHECK(has_text(refusal([&] { beam.set(solid::TissueSupport{1, 0}); }), "before it is prestressed"));
  CHECK(has_text(refusal([&] { beam.set(solid::TissueSupport{-1, 0}); }), "stiffness of the tissue"));
}

TEST_CASE("a plate on tissue swings as a damped oscillator, to second order under each rule") {
  constexpr double frequency = 4;
  constexpr double decay = 3;
  const auto error = [](const auto& rule_for, int steps) {
    solid::Shell<Line> plate{mesh::segment({0, 0}, {1, 0}, 2), {100, 0.3}, {.thickness = 0.5, .density = 2}};
    plate.set(solid::TissueSupport{.stiffness = frequency * frequency + decay * decay, .damping = 2 * decay});
    plate.motion().restart(Vector::Zero(9), Vec<3>::UnitY().replicate(3, 1));
    for (int k = 0; k < steps; ++k) {
      solid::advance(plate, rule_for(0.5 / steps));
    }
    return std::abs(plate.displacement()(1, 1) / (std::exp(-decay / 2) * std::sin(frequency / 2) / frequency) - 1);
  };
  const auto check = [&](const auto& rule_for) {
    CHECK(error(rule_for, 200) < 1e-3);
    CHECK(error(rule_for, 100) / error(rule_for, 200) == approx(4).epsilon(0.15));
  };
  check([](double size) { return stepping::Bdf2{size}; });
  check([](double size) { return stepping::Midpoint{size}; });
  check([](double size) { return stepping::GeneralizedAlpha{size, 0.5}; });
}

}  // namespace prestress
