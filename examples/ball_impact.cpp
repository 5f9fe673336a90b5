// A ball with a hole through it bounces off a wall (Le Tallec, Gerbeau, Hauret and Vidrascu, figure 4). Units are SI.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "coapt/driver.hpp"
#include "thick/bodies.hpp"

using namespace coapt;

namespace {

void simulate(driver::Program& program) {
  constexpr double radius = 0.1;
  constexpr double distance = 0.12;  // of its centre from the wall
  driver::Parameters& keys = program.parameters();
  const int level = keys.integer("level", 1, {.low = 1, .high = 6});
  const solid::SaintVenantKirchhoff rubber = driver::read_material(keys, {.young = 2e5, .poisson = 0.33});
  const double density = keys.number("solid.density", 1200, driver::positive);
  const double hole = keys.number("ball.hole", 0.015, {.low = 0.005, .high = 0.06});
  const double spin = keys.number("ball.spin", 0);
  const double speed = 0.4 * keys.number("drive", 1, driver::positive);
  const double tilt = keys.number("wall.tilt", 15, {.low = 0, .high = 90}) * std::numbers::pi / 180;
  const double curvature = keys.number("wall.curvature", 0, {.low = -5, .high = 100});
  const solid::Penalty penalty{keys.number("wall.stiffness", 1e8, driver::positive)};
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = 0.002, .end = 1});
  const stepping::OneStep rule = driver::read_one_step(keys, schedule.step, "conserving");
  const auto options = driver::read_continuum_options<3>(keys, {.tolerance = 1e-11});
  auto others = driver::read_other_runs(keys);
  driver::Run run = program.start();

  continuum::Model ball{bodies::pierced_ball(radius, hole, level),
                        fem::Q2P1<Hexahedron>{},
                        {{"all", solid::Body<3>{rubber, {.density = density}}}},
                        options};
  const Vec<3> normal{std::cos(tilt), 0, std::sin(tilt)};
  if (curvature == 0) {
    ball.set("surface", solid::Contact{solid::Plane<3>{-distance * normal, normal}, penalty});
  } else {
    const solid::Sphere<3> wall{-(distance + 1 / curvature) * normal, 1 / std::abs(curvature), curvature < 0};
    ball.set("surface", solid::Contact{wall, penalty});
  }
  ball.start_from([&](const Vec<3>& x) -> Vec<3> { return spin * Vec<3>::UnitZ().cross(x) - speed * normal; });
  const continuum::Totals<3> first = continuum::totals(ball);

  driver::AnyModel driven = driver::drive(ball, rule);
  driven.columns = {"energy",     "min_gap",   "kinetic_energy", "momentum_x", "momentum_y",
                    "momentum_z", "angular_x", "angular_y",      "angular_z"};
  driven.row = [&] {
    const continuum::Totals<3> now = continuum::totals(ball);
    std::vector row{now.energy(), continuum::least_gap(ball), now.kinetic};
    row.insert(row.end(), now.momentum.begin(), now.momentum.end());
    row.insert(row.end(), now.angular_momentum.begin(), now.angular_momentum.end());
    return row;
  };
  run.show_beside(std::move(others));
  run.march(schedule, driven);

  const auto [least, most] = std::ranges::minmax(run.history().column("energy"));
  run.result("energy_drift", std::max(most / first.energy() - 1, 1 - least / first.energy()));
  run.result("least_gap", std::ranges::min(run.history().column("min_gap")));
  run.result("restitution", -continuum::totals(ball).momentum.dot(normal) / first.momentum.dot(normal));
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "ball_impact",
                       .title = "A ball bounces off a wall",
                       .description = "An elastic ball with a hole through it meets a wall without friction. Its "
                                      "energy includes that of the contact.",
                       .units = {.system = "si"}},
                      argc, argv, simulate);
}
