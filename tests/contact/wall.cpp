#include <doctest/doctest.h>

#include <cmath>

#include "coapt/contact.hpp"
#include "coapt/time.hpp"
#include "io/scratch.hpp"
#include "solid/beams.hpp"
#include "support/approx.hpp"

using namespace coapt;
using namespace coapt::testing;

namespace {

/// A cantilever of length 10, with a force on its tip that pushes it towards a floor 0.002 below.
Beam above_floor(double force) {
  Beam beam = cantilever(10, 4);
  beam.set("end", solid::Force{Vec<2>{0, -force}});
  beam.add(contact::Wall<2>{.point = {3, -0.002}, .normal = {0, 7}, .gap = 5e-4});
  return beam;
}

/// A spring from every unknown to the ground.
struct Bedding {
  double stiffness = 0;

  [[nodiscard]] Bedding bind(const Beam& /*beam*/) const { return *this; }
  [[nodiscard]] double energy(const Vector& d) const { return stiffness / 2 * d.squaredNorm(); }
  void add(const Vector& d, solid::Tangent& sum) const {
    sum.gradient += stiffness * d;
    for (int i = 0; i < d.size(); ++i) {
      sum.hessian.emplace_back(i, i, stiffness);
    }
  }
};

}  // namespace

TEST_CASE("a potential of one's own adds to the beam's") {
  Beam beam = cantilever(10, 1);
  beam.set("end", solid::Force{Vec<2>{1e-3, 0}});
  beam.add(Bedding{3000});
  beam.add(Bedding{5000});
  solid::solve_static(beam);
  CHECK(1e-3 / tip(beam).x() == approx(1.2e6 * 0.1 / 10 + 8000));
  CHECK(beam.stops().empty());
}

TEST_CASE("the derivatives of the contact energy agree with finite differences") {
  const Beam beam = spiral();
  const contact::Wall<2> wall{.point = {0, -0.8}, .normal = {0.3, 1}, .gap = 0.3, .factor = 0.1};
  const auto bound = wall.bind(beam);
  // Clear of the wall, on the linear spring, on the hardened one, and through.
  const std::array gaps{0.5, 0.25, 0.2, 0.1, 0.02, -0.05};
  Vector d = Vector::Zero(18);
  for (int node = 0; node < 6; ++node) {
    d.segment<2>(3 * node) = (gaps[node] - bound.stop().gap(beam.mesh().points()[node])) * bound.stop().normal;
  }
  const auto tangent = [&](const Vector& at) {
    solid::Tangent sum{.gradient = Vector::Zero(18)};
    bound.add(at, sum);
    return sum;
  };
  const Vector gradient = tangent(d).gradient;
  const Eigen::MatrixXd hessian = linalg::sparse_matrix(18, 18, tangent(d).hessian);
  CHECK((gradient.array() != 0).count() == 10);
  CHECK(tangent(d).hessian.size() == tangent(Vector::Zero(18)).hessian.size());
  for (int i = 0; i < 18; ++i) {
    const Vector h = 1e-6 * Vector::Unit(18, i);
    CHECK((bound.energy(d + h) - bound.energy(d - h)) / 2e-6 == approx(gradient[i]).epsilon(1e-6));
    const Vector column = (tangent(d + h).gradient - tangent(d - h).gradient) / 2e-6;
    CHECK((column - hessian.col(i)).norm() <= 1e-6 * column.norm());
  }
}

TEST_CASE("a tip on a wall shares its load with the spring of the penalty") {
  Beam light = above_floor(1e-4);
  solid::solve_static(light);
  const double bending = -1e-4 / tip(light).y();
  CHECK(bending == approx(0.3).epsilon(0.02));  // 3 E I / L^3: the wall does nothing yet

  const double spring = 5e-3 * 1.2e6 * 0.1 / (2.5 * 2.5) * (2.5 / 2);  // gamma E t / h^2 on half a segment
  Beam pressed = above_floor(0.02);
  solid::solve_static(pressed);
  CHECK(-tip(pressed).y() * (bending + spring) / (0.02 + spring * 0.0015) == approx(1).epsilon(1e-6));
}

TEST_CASE("a wall holds a load far above its spring's, and reports one that it cannot") {
  Beam held = above_floor(30);
  solid::solve_static(held);
  CHECK(tip(held).y() > -0.002);
  CHECK(tip(held).y() < -0.00175);

  Beam crushed = above_floor(300);
  CHECK_THROWS_WITH_AS(solid::solve_static(crushed), doctest::Contains("through a wall"), SolveError);
  CHECK(tip(crushed).isZero());
}

TEST_CASE("a bar bounces off a wall with its speed, and without friction") {
  Beam bar{mesh::segment({0, 0.1}, {1, 0.1}, 4), {.young = 1e6, .poisson = 0}, {.thickness = 0.1, .density = 1}};
  bar.add(contact::Wall<2>{.point = {0, 0}, .normal = {0, 1}, .gap = 0.05});
  bar.motion().restart(Vector::Zero(15), Vec<3>{0.5, -1, 0}.replicate(5, 1));
  for (int k = 0; k < 1000; ++k) {
    solid::advance(bar, stepping::Bdf2{1e-4});
  }
  CHECK((bar.velocity().colwise() - Vec<2>{0.5, 1}).cwiseAbs().maxCoeff() < 0.01);
  CHECK(bar.velocity().row(0).mean() == approx(0.5));
}

TEST_CASE("a structure that stands on a wall is not pushed off it") {
  Beam post{mesh::segment({0, 0}, {1, 0.1}, 20), {.young = 1e6, .poisson = 0}, {.thickness = 0.1, .density = 1}};
  post.set("start", solid::Clamped{});
  post.add(contact::Wall<2>{.point = {0, 0}, .normal = {0, 1}, .gap = 0.05});
  CHECK(post.tangent(Vector::Zero(63), 0).gradient.isZero());
}

TEST_CASE("bad walls are refused") {
  const auto add = [](contact::Wall<2> wall) { return refusal([&] { cantilever(1, 2).add(wall); }); };
  CHECK(has_text(add({.point = {0, -1}, .normal = {0, 0}, .gap = 0.1}), "a normal"));
  CHECK(has_text(add({.point = {0, -1}, .normal = {0, -1}, .gap = 0.1}), "behind the wall"));
  CHECK(has_text(add({.point = {0, -1}, .normal = {0, 1}}), "gap"));
  CHECK(has_text(add({.normal = {0, 1}, .gap = 0.1}), "a point"));
  CHECK(has_text(add({.point = {0, -1}, .normal = {0, 1}, .gap = 0.1, .factor = -1}), "factor"));
}
