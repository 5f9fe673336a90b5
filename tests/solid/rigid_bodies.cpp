#include <doctest/doctest.h>

#include "io/scratch.hpp"
#include "solid/sheets.hpp"
#include "support/approx.hpp"
#include "support/derivatives.hpp"

namespace rigid_tests {

using namespace sheets;

/// Of unit length, hanging from the origin along -y.
solid::RigidBody<3> door(const solid::Hinge<3>& hinge, const Vec<3>& gravity) {
  return {mesh::patch<Triangle>({2, 3}, [](double u, double v) { return Vec<3>{0, -v, 0.6 * u}; }),
          {.density = 2, .thickness = 1e-3, .hinge = hinge, .gravity = gravity}};
}

TEST_CASE("a free body falls along a parabola, and keeps its spin about an axis of inertia") {
  solid::RigidBody ball{mesh::sphere({1, 0.5, 0}, 0.5, 3), {.density = 2, .gravity = -10 * ez}};
  solid::RigidBody card{plate<Triangle>(2, 1, {3, 2}), {.density = 2, .thickness = 0.01, .gravity = -10 * ez}};
  CHECK(ball.volume() == approx(pi / 6).epsilon(1e-12));
  for (solid::RigidBody<3>* body : {&ball, &card}) {
    body->launch(ex, 3 * ey);
    for (int step = 0; step < 200; ++step) {
      solid::advance(*body, stepping::Bdf2{5e-3});
    }
    CHECK((body->centre() - Vec<3>{2, 0.5, -5}).norm() < 1e-3);
  }
  CHECK((card.rotation() - Eigen::AngleAxisd(3, ey).matrix()).norm() < 2e-3);
  CHECK((solid::positions(card).col(0) - card.centre()).norm() == approx(std::hypot(1, 0.5)).epsilon(1e-7));
}

TEST_CASE("a plate on a hinge swings with the period of a compound pendulum") {
  // Gravity is 60 degrees from where it starts. K is the elliptic integral for that amplitude.
  auto plate = door({.point = Vec<3>::Zero()}, 10 * Vec<3>{std::sin(pi / 3), -std::cos(pi / 3), 0});
  const double period = 4 * std::sqrt(2.0 / 30) * 1.685750354812596;
  for (int step = 1; step <= 300; ++step) {
    solid::advance(plate, stepping::Bdf2{period / 400});
    if (step % 100 == 0) {
      CHECK(plate.angle() == approx(step == 200 ? 2 * pi / 3 : pi / 3).epsilon(2e-3));
    }
  }
}

TEST_CASE("a hinge's stops hold in both directions, however hard they are hit") {
  for (const double gravity : {-1e4, 10.0, 1e4}) {
    auto plate = door({.point = Vec<3>::Zero(), .stops = {{-0.2, 0.5}}}, gravity * ex);
    for (int step = 0; step < 60; ++step) {
      solid::advance(plate, stepping::Bdf1{0.02});
      REQUIRE((plate.angle() > -0.2 - 1e-3 && plate.angle() < 0.5 + 1e-3));
    }
    CHECK(std::abs(plate.angle() - (gravity > 0 ? 0.5 : -0.2)) < 5e-3);
  }
}

TEST_CASE("the tangent of a rigid body agrees with finite differences") {
  const solid::RigidBody<3> plate{
      saddle<Triangle>(),
      {.density = 2, .thickness = 0.1, .hinge = {{ex, ex + ez, {{-0.01, 0.01}}}}, .gravity = ey, .frequency = 10}};
  CHECK(support::tangent_error(plate, support::random_vector(plate.mass().size(), 1e-3), 0, 1e-7) < 1e-5);
  const solid::RigidBody<2> rod{mesh::segment({0, 0}, {1, 1}, 3), {.density = 2, .thickness = 0.1, .frequency = 10}};
  CHECK(support::tangent_error(rod, support::random_vector(rod.mass().size(), 0.05)) < 1e-6);
}

TEST_CASE("a rigid body that has no mass or no place between its stops is refused") {
  using testing::has_text, testing::refusal;
  CHECK(has_text(refusal([] { solid::RigidBody<3>(saddle<Triangle>(), {.density = 1}); }), "thickness"));
  CHECK(has_text(refusal([] { solid::RigidBody<3>(saddle<Triangle>(), {.thickness = 1}); }), "density"));
  CHECK(has_text(refusal([] { door({.point = ex, .stops = {{0.1, 0.2}}}, ex); }), "stops"));
}

}  // namespace rigid_tests
