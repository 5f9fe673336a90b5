// The experiment of ten Cate, Nieuwstad, Derksen and Van den Akker (2002): a sphere that sinks in oil. Units are SI.
#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

constexpr double width = 0.1;
constexpr double height = 0.16;
constexpr double gravity = 9.81;

/// Its cells have the given size within the `core` around the axis, and each is an eighth wider than the last from
/// there.
Mesh<Hexahedron> tank(double size, double core) {
  std::vector<double> places{0};
  for (double cell = size; places.back() < width / 2; cell *= places.back() < core ? 1 : 1.125) {
    places.push_back(places.back() + cell);
  }
  const int across = static_cast<int>(places.size()) - 1;
  auto grid = mesh::box<Hexahedron>({-1.0 * across, -1.0 * across, 0}, {1.0 * across, 1.0 * across, height},
                                    {2 * across, 2 * across, static_cast<int>(std::ceil(height / size))});
  auto points = grid.points();
  for (Vec<3>& x : points) {
    for (double& place : x.head<2>()) {
      place = std::copysign(places[std::lround(std::abs(place))] / places.back() * width / 2, place);
    }
  }
  grid.move_to(points);
  return grid;
}

/// In a fluid without walls, by the drag of Schiller and Naumann. It only sets the step and the end.
double terminal_speed(double diameter, double density, const fluid::Newtonian& oil) {
  const double stokes = (density - oil.density) * gravity * diameter * diameter / (18 * oil.viscosity);
  double speed = stokes;
  for (int iteration = 0; iteration < 100; ++iteration) {
    speed = stokes / (1 + 0.15 * std::pow(oil.density * speed * diameter / oil.viscosity, 0.687));
  }
  return speed;
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const int refinement = driver::read_refinement(keys, 3);
  const fluid::Newtonian oil = driver::read_fluid(keys, {.density = 960, .viscosity = 0.058});
  const double density = keys.number("solid.density", 1120, driver::positive);
  require(density > oil.density, "'solid.density' = {} must exceed the fluid's, {}, for the sphere to sink", density,
          oil.density);
  const double diameter = keys.number("sphere.diameter", 0.015, {.low = 0.005, .high = 0.03});
  const double start = keys.number("sphere.gap", 0.12, {.low = 1e-3, .high = 0.125});
  const double size = keys.number("mesh.size", diameter / 6 / refinement, {.low = 1e-4, .high = diameter / 3});
  const double speed = terminal_speed(diameter, density, oil);
  const double step = std::exp2(std::floor(std::log2(size / speed)));
  const driver::Schedule schedule =
      driver::read_schedule(keys, {.step = step, .end = step * std::ceil(1.4 * start / speed / step)});
  const fluid::Options options = driver::read_flow_options(keys, {.tolerance = 1e-5});
  driver::Run run = program.start();

  fluid::NavierStokes flow{tank(size, 0.7 * diameter), oil, fluid::SupgPspg{}, options};
  for (const char* side : {"left", "right", "bottom", "top", "back", "front"}) {
    flow.set(side, fluid::NoSlip{});
  }
  const int divisions = static_cast<int>(std::ceil(diameter / size));
  solid::RigidBody sphere{mesh::sphere({0, 0, start + diameter / 2}, diameter / 2, divisions),
                          {.density = density, .gravity = {0, 0, -gravity}}};
  coupling::System system{flow, stepping::Bdf2{schedule.step}};
  system.add(sphere);

  driver::AnyModel model = driver::drive(system);
  model.solid = [&] { return post::snapshot(sphere, driver::face_fields(system)); };
  model.columns = {"velocity", "gap"};
  model.row = [&] { return std::vector{sphere.velocity().z(), solid::positions(sphere).row(2).minCoeff()}; };
  run.march(schedule, model);

  const double fastest = -std::ranges::min(run.history().column("velocity"));
  run.result("largest_speed", fastest);
  run.result("reynolds_number", oil.density * fastest * diameter / oil.viscosity);
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "settling_sphere",
                       .title = "Settling sphere",
                       .description = "A rigid sphere sinks from rest to the floor of a closed tank. velocity is "
                                      "negative downward, and gap is between the sphere and the floor.",
                       .units = {.system = "si"}},
                      argc, argv, simulate);
}
