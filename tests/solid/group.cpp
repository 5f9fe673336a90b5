// Supports that move, and several structures as one.
#include <doctest/doctest.h>

#include <numbers>

#include "coapt/contact.hpp"
#include "coapt/mesh.hpp"
#include "coapt/post/measures.hpp"
#include "coapt/solid.hpp"
#include "support/approx.hpp"
#include "support/derivatives.hpp"

namespace groups {

using namespace coapt;
using Beam = solid::Shell<Line>;
using Plate = solid::Shell<Quadrilateral>;

constexpr double rigidity = 1e7 * 1e-6 / 12;

Beam beam(const Vec<2>& from, const Vec<2>& to, int cells = 32) {
  return {mesh::segment(from, to, cells), {1e7, 0}, {.thickness = 0.01, .density = 1}};
}

/// A strip of width 0.2 along y, with the tags "start" and "end".
Plate strip(const Vec<3>& from, const Vec<3>& to, int cells) {
  auto surface = mesh::patch<Quadrilateral>(
      {cells, 2}, [=](double s, double t) -> Vec<3> { return from + s * (to - from) + 0.2 * t * Vec<3>::UnitY(); });
  for (const auto& [name, at] : {std::pair{"start", from}, {"end", to}}) {
    surface.tag(name, [end = at](const Vec<3>& x) { return std::hypot(x.x() - end.x(), x.z() - end.z()) < 1e-9; });
  }
  return {surface, {1e7, 0}, {.thickness = 0.01, .density = 1}};
}

TEST_CASE("a cantilever whose end is moved bends as under the force that would move it") {
  Beam bent = beam({0, 0}, {1, 0});
  bent.set("start", solid::Clamped{});
  bent.set("end", solid::Displacement{[](double t) { return Vec<2>{0, 1e-4 * t}; }}, solid::Joint::hinged);
  solid::change_load(bent, 0, 1);
  CHECK(post::displacement_at(bent, {1, 0}).y() == approx(1e-4).epsilon(1e-8));
  CHECK(post::displacement_at(bent, {0.5, 0}).y() == approx(1e-4 * 5 / 16).epsilon(1e-3));
  bent.set("end", solid::Displacement{Vec<2>{0, 1e-4}});
  bent.motion() = solid::Motion(static_cast<int>(bent.mass().size()));
  solid::solve_static(bent);
  CHECK(post::displacement_at(bent, {0.5, 0}).y() == approx(1e-4 / 2).epsilon(1e-3));
}

TEST_CASE("a beam on a support that accelerates sags as under gravity") {
  Beam shaken = beam({0, 0}, {1, 0});
  shaken.set("start", solid::Displacement{[](double t) { return Vec<2>{0, 0.01 * t * t / 2}; }});
  for (int k = 0; k < 40; ++k) {
    solid::advance(shaken, stepping::Bdf1(0.5));
  }
  const double sag = post::displacement_at(shaken, {0, 0}).y() - post::displacement_at(shaken, {1, 0}).y();
  CHECK(sag == approx(0.01 * 0.01 / (8 * rigidity)).epsilon(2e-3));
}

/// An arm of length 1/2 stands on the middle of a cantilever, and is pushed along that at its tip. The host bears a
/// moment only, as a couple on the ends of its cell from 0.48 to 0.5, whose chord turns the arm.
double arm_tip(double force) { return force * (0.125 / 3 + 0.25 * (0.48 + 0.02 / 3)) / rigidity; }

TEST_CASE("an attached beam hands its moment to its host, and turns with it") {
  Beam host = beam({0, 0}, {1, 0}, 50);
  Beam arm = beam({0.49, 0}, {0.49, 0.5});
  host.set("start", solid::Clamped{});
  arm.set("start", solid::AttachedTo{host});
  arm.set("end", solid::Force{Vec<2>{1e-4, 0}});
  CHECK_THROWS_WITH_AS(solid::solve_static(arm), doctest::Contains("free to float"), SolveError);
  CHECK_THROWS_WITH_AS(solid::advance(arm, stepping::Bdf1(1)), doctest::Contains("not solved with it"), InputError);
  solid::Group both{arm, host};
  solid::solve_static(both);
  CHECK(post::displacement_at(arm, {0.49, 0.5}).x() == approx(arm_tip(1e-4)).epsilon(2e-3));
  CHECK(support::tangent_error(both, support::random_vector(both.mass().size(), 1e-3), 0, 1e-7) < 1e-5);
  solid::advance(host, stepping::Bdf1(1));
  host.motion().restart(0 * host.mass(), 0 * host.mass());
  CHECK_THROWS_WITH_AS(solid::solve_static(both), doctest::Contains("moved by itself"), InputError);
}

TEST_CASE("so does an attached plate") {
  Plate host = strip({0, 0, 0}, {1, 0, 0}, 50);
  Plate arm = strip({0.49, 0, 0}, {0.49, 0, 0.5}, 16);
  host.set("start", solid::Clamped{});
  arm.set("start", solid::AttachedTo{host});
  arm.set("end", solid::Force{Vec<3>{1e-4, 0, 0}});
  solid::Group both{arm, host};
  both.add(contact::Barrier{.gap = 1e-3});
  solid::solve_linear(both, 0);
  CHECK(arm.displacement().row(0).maxCoeff() == approx(arm_tip(1e-4)).epsilon(5e-3));
  CHECK(support::tangent_error(both, support::random_vector(both.mass().size(), 1e-4), 0, 1e-7) < 1e-5);
}

TEST_CASE("an attachment follows a host that rolls up through a right angle") {
  Plate host = strip({0, 0, 0}, {1, 0, 0}, 24);
  Plate arm = strip({1, 0, 0}, {1.5, 0, 0}, 4);
  host.set("start", solid::Clamped{});
  host.set("end", solid::Moment{[](double t) { return t * rigidity * std::numbers::pi / 2; }});
  arm.set("start", solid::AttachedTo{host});
  solid::Group both{host, arm};
  solid::change_load(both, 0, 1);
  const Nodal<3> x = solid::positions(arm);
  const Vec<3> along = x.col(arm.mesh().nodes("end")[0]) - x.col(arm.mesh().nodes("start")[0]);
  CHECK(along.norm() == approx(0.5).epsilon(1e-6));
  CHECK(std::acos(along.x() / 0.5) == approx(std::numbers::pi / 2 * 47 / 48).epsilon(2e-3));  // the last cell's slope
}

TEST_CASE("one contact lets a beam bear on another, and the two share the load") {
  Beam upper = beam({0, 0.02}, {1, 0.02}, 20);
  Beam lower = beam({2.04, 0}, {0.9, 0}, 19);
  upper.set("start", solid::Clamped{});
  lower.set("start", solid::Clamped{});
  upper.set("end", solid::Force{[](double t) { return Vec<2>{0, -0.15 * t}; }});
  solid::Group both{upper, lower};
  both.add(contact::Barrier{});
  solid::change_load(both, 0, 1);
  const double borne = -post::displacement_at(lower, {1, 0}).y() * 3 * rigidity / std::pow(1.04, 3);
  const double kept = -post::displacement_at(upper, {1, 0.02}).y() * 3 * rigidity;
  CHECK(borne > 0.05);
  CHECK(borne + kept == approx(0.15).epsilon(0.02));
}

TEST_CASE("a shell meets the obstacles of thick solids") {
  Beam pressed = beam({0, 0}, {1, 0});
  pressed.set("start", solid::Clamped{});
  pressed.set("end", solid::Force{Vec<2>{0, -0.1}});
  pressed.add(solid::Contact{solid::Sphere<2>{{1, -0.11}, 0.1}, solid::Penalty{1e7}});
  solid::solve_static(pressed);
  CHECK(post::displacement_at(pressed, {1, 0}).y() == approx(-0.01).epsilon(1e-3));
  CHECK(support::tangent_error(pressed, pressed.motion().displacement().last(), 0, 1e-9) < 1e-4);
}

TEST_CASE("an attachment that is off its host, or on a node that is held, is refused") {
  Beam host = beam({0, 0}, {1, 0});
  Beam arm = beam({0.5, 0.1}, {0.5, 0.5});
  arm.set("start", solid::AttachedTo{host});
  CHECK_THROWS_WITH_AS((solid::Group{host, arm}), doctest::Contains("further than a cell"), InputError);
  CHECK_THROWS_WITH_AS((solid::Group{host, host}), doctest::Contains("given twice"), InputError);
  CHECK_THROWS_WITH_AS(arm.set_at({0.5, 0.1}, solid::Pinned{}), doctest::Contains("both a support"), InputError);
  CHECK_THROWS_WITH_AS(arm.set("end", solid::AttachedTo{arm}), doctest::Contains("to itself"), InputError);
}

}  // namespace groups
