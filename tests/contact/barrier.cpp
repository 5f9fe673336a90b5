#include <doctest/doctest.h>

#include <Eigen/Eigenvalues>

#include "coapt/post/measures.hpp"
#include "contact/bodies.hpp"
#include "support/approx.hpp"
#include "support/derivatives.hpp"

namespace bodies {

TEST_CASE("the search finds the pairs that trying them all does") {
  const contact::detail::Skin<3> skin(square(5, lifted(0)), sheets::saddle<Quadrilateral>());
  const Nodal<3> x = skin.rest() + support::random_vector(skin.rest().size(), 0.05).reshaped(3, skin.node_count());
  auto all = contact::detail::find_pairs(skin, x, 100.0);
  const auto faces = std::ranges::count(all, 1, &contact::detail::Pair<3>::first);
  CHECK(faces == (skin.node_count() - 3) * std::ssize(skin.faces()));
  std::erase_if(all, [&](const auto& pair) { return pair.distance(x) >= 0.1; });
  auto found = contact::detail::find_pairs(skin, x, 0.1);
  std::ranges::sort(all);
  std::ranges::sort(found);
  CHECK(found == all);
  CHECK(found.size() > 20);
}

/// A small square that has come down to `height` above a large one.
std::pair<Sheet, Vector> hovering(double height, double turn) {
  Sheet sheet{mesh::join(square(3, lifted(0)), square(2, lifted(1, turn, 0.4))), {10, 0.3}, {0.1, 1}};
  sheet.add(contact::Barrier{});
  Vector d = Vector::Zero(sheet.mass().size());
  d.reshaped(5, 25).row(2).tail(9).setConstant(height - 1);
  return {sheet, d};
}

TEST_CASE("the tangent of the barrier agrees with finite differences, and its forces and moments sum to zero") {
  for (const auto& [height, turn, noise] : {std::tuple{0.07, 0.4, 0.01}, {0.02, 0.4, 0.005}, {0.02, 0.01, 1e-4}}) {
    auto [sheet, d] = hovering(height, turn);
    d.reshaped(5, 25).row(0).tail(9).array() += 0.03;
    d += support::random_vector(d.size(), noise);
    CHECK(support::tangent_error(sheet, d, 0, 1e-8) < 1e-6);
    solid::Tangent own{.gradient = Vector::Zero(d.size())};
    contact::Barrier{}.bind(sheet).add(d, own);
    const Nodal<3> forces = solid::translations<Sheet>(own.gradient);
    const Mat<3> virial = forces * solid::positions(sheet, d).transpose();
    CHECK(forces.rightCols(9).row(2).sum() < 0);
    CHECK(forces.rowwise().sum().norm() < 1e-13 * forces.norm());
    CHECK((virial - virial.transpose()).norm() < 1e-13 * forces.norm());
  }
}

TEST_CASE("the barrier's Hessian is indefinite, but not without its concave part") {
  for (const double turn : {0.4, 0.01}) {
    auto [sheet, d] = hovering(0.02, turn);
    d += support::random_vector(d.size(), 1e-4);
    solid::Tangent own{.gradient = Vector::Zero(d.size())};
    contact::Barrier{}.bind(sheet).add(d, own);
    const auto dense = [size = static_cast<int>(d.size())](const linalg::Triplets& entries) {
      return Eigen::MatrixXd(linalg::sparse_matrix(size, size, entries));
    };
    const Eigen::MatrixXd whole = dense(own.hessian);
    const auto least = [&](const Eigen::MatrixXd& matrix) {
      return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(matrix).eigenvalues()[0] / whole.norm();
    };
    CHECK(least(whole) < -1e-4);
    CHECK(least(whole - dense(own.concave)) > -1e-12);
    // It still has all of the stiffness against bringing the two nearer, but for that of the fading.
    Vector down = Vector::Zero(d.size());
    down.reshaped(5, 25).row(2).tail(9).setOnes();
    CHECK(std::abs(down.dot(dense(own.concave) * down)) < 0.05 * down.dot(whole * down));
  }
}

TEST_CASE("a vertex slides over the edges and corners of a flat surface without a bump") {
  const Sheet sheet{
      mesh::join(square(4, lifted(0)), mesh::Surface<Triangle>{{ez, 2 * ez + ex, 2 * ez + ey}, {{0, 1, 2}}}),
      {10, 0.3},
      {0.1, 1}};
  contact::detail::Proximity<3> proximity(contact::detail::Skin<3>(sheet.mesh()), 0.1);
  // Of this vertex alone, for any law: the surface's own vertices feel its triangle too.
  const auto energy = [&](double x, double y) {
    Nodal<3> places = proximity.skin().rest();
    places.col(25) = Vec<3>{x, y, 0.07};
    double sum = 0;
    for (const auto& touch : contact::detail::touches(proximity, places)) {
      sum += touch.pair.nodes[0] == 25 ? touch.count * (touch.range - touch.nearest.distance()) : 0;
    }
    return sum;
  };
  CHECK(energy(0, 0) > 0);
  for (int k = 0; k < 60; ++k) {
    CHECK(energy(0.005 * k, 0.003 * k * (k % 2)) / energy(0, 0) == approx(1).epsilon(1e-10));
  }
}

TEST_CASE("two cantilevers share a load as their stiffnesses say") {
  constexpr double gap = 1e-4;
  constexpr double rise = 0.01;
  Beam both = cantilevers(mesh::join(upper(rise), lower()));
  both.add(contact::Barrier{.gap = gap});
  both.set_at({1, rise}, solid::Force{[](double t) { return Vec<2>{0, -t * tip_stiffness * 0.03}; }});
  solid::change_load(both, 0, 1);
  CHECK(both.displacement()(1, 20) / (-(0.03 + rise - gap) / 2) == approx(1).epsilon(2e-3));
  CHECK((contact::least_gap(both) > 0.9 * gap && contact::least_gap(both) < gap));
}

TEST_CASE("nothing passes through a sheet, however fast it comes and however near it starts") {
  for (const auto& [start, speed] : {std::pair{0.5, 3.0}, {0.5, 100.0}, {1e-4, 10.0}}) {
    Sheet both{mesh::join(square(4, lifted(0)), square(3, lifted(start, 0.3, 0.5))), {1e5, 0.3}, {0.02, 1}};
    both.add(contact::Barrier{});
    CHECK(both.gradient(Vector::Zero(both.mass().size()), 0).norm() < 1e-9);
    Vector velocity = Vector::Zero(both.mass().size());
    velocity.reshaped(5, 41).row(2).tail(16).setConstant(-speed);
    both.motion().restart(0 * velocity, velocity);
    const double momentum = both.mass().dot(velocity);
    for (int step = 0; step < 10; ++step) {
      solid::advance(both, stepping::Bdf1{0.03});
      REQUIRE(!crosses(both));
    }
    const Nodal<3> x = solid::positions(both);
    CHECK(x.row(2).tail(16).mean() > x.row(2).head(25).mean());
    CHECK(x.row(2).head(25).mean() < -0.01 * speed);
    CHECK(both.velocity().row(2).dot(both.mass()(Eigen::seqN(2, 41, 5))) / momentum == approx(1).epsilon(1e-6));
  }
}

TEST_CASE("edges that cross with no vertex near a face are held apart") {
  const Eigen::Affine3d upright = Eigen::Affine3d(Eigen::AngleAxisd(sheets::pi / 2, ex));
  Sheet both{mesh::join(square(1, upright), square(1, lifted(1.2, 1.2) * upright)), {1e6, 0.3}, {0.05, 1}};
  both.add(contact::Barrier{});
  Vector velocity = Vector::Zero(40);
  velocity.reshaped(5, 8).row(2).tail(4).setConstant(-1);
  both.motion().restart(0 * velocity, velocity);
  for (int step = 0; step < 10; ++step) {
    solid::advance(both, stepping::Bdf1{0.03});
    REQUIRE(!crosses(both));
  }
  CHECK(both.velocity().row(2).head(4).mean() < -0.4);
}

TEST_CASE("a ring bounces off another with the energy that it came with") {
  Beam rings{mesh::join(mesh::circle({0, 0}, 1, 32), mesh::circle({2.3, 0.3}, 1, 32)), {1e4, 0}, {0.1, 1}};
  rings.add(contact::Barrier{});
  Vector velocity = Vector::Zero(192);
  velocity.reshaped(3, 64).row(0).head(32).setConstant(1);
  rings.motion().restart(0 * velocity, velocity);
  const double energy = post::total_energy(rings);
  for (int step = 0; step < 1000; ++step) {
    solid::advance(rings, stepping::GeneralizedAlpha{1e-3, 0.9});
  }
  CHECK(rings.velocity().row(0).tail(32).mean() > 0.7);
  CHECK(post::total_energy(rings) / energy == approx(1).epsilon(0.01));
}

TEST_CASE("a strip that is rolled up past a full turn meets itself") {
  Beam strip = cantilevers(mesh::segment({0, 0}, {1, 0}, 40));
  strip.add(contact::Barrier{});
  strip.set("end", solid::Moment{[](double t) { return t * 2e-3 * sheets::pi; }});
  for (int k = 0; k < 24; ++k) {
    solid::change_load(strip, k / 20.0, (k + 1) / 20.0);
    REQUIRE(!crosses(strip));
  }
  CHECK(contact::Barrier{}.bind(strip).energy(strip.motion().displacement().last()) > 0);
}

TEST_CASE("surfaces that start crossed are refused, with their cells") {
  Beam crossed = cantilevers(mesh::join(mesh::segment({0, 0}, {3, 0}, 3), mesh::segment({1.5, -0.5}, {1.5, 1.5}, 2)));
  CHECK(has_text(refusal([&] { crossed.add(contact::Barrier{}); }), "cell 1 and cell 3 cross"));
  Sheet stacked{mesh::join(square(1, lifted(0)), square(1, lifted(0, 0.3))), {1, 0}, {0.1, 1}};
  CHECK(has_text(refusal([&] { stacked.add(contact::Barrier{}); }), "cell 0 and cell 2 cross"));
  CHECK(has_text(refusal([&] { stacked.add(contact::Barrier{.gap = 0}); }), "gap"));
}

TEST_CASE("a cord bears tension only") {
  for (const double load : {-1e-5, 1e-5}) {
    Beam beam = cantilevers(upper(0));
    beam.add(contact::Cord<2>{.node = {1, 0}, .anchor = {1, -2}, .stiffness = 6 * tip_stiffness});
    beam.set("end", solid::Force{Vec<2>{0, load}});
    solid::solve_static(beam);
    CHECK(load / beam.displacement()(1, 20) / tip_stiffness == approx(load > 0 ? 4 : 1).epsilon(1e-3));
  }
  Sheet sheet{square(1, lifted(0)), {1, 0}, {0.1, 1}};
  sheet.add(contact::Cord<3>{.node = {0.5, 0.5, 0}, .anchor = {1, 2, 3}, .stiffness = 1, .length = 2});
  CHECK(support::tangent_error(sheet, support::random_vector(20, 0.1)) < 1e-8);
  CHECK(has_text(refusal([&] { sheet.add(contact::Cord<3>{.node = ez, .anchor = ex, .stiffness = 1}); }),
                 "no node at (0, 0, 1)"));
}

}  // namespace bodies
