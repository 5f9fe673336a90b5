// An incompressible cantilever swings far, for a long time (after Le Tallec, Gerbeau, Hauret and Vidrascu, figure 3).
// Units are SI.
#include <algorithm>
#include <vector>

#include "coapt/driver.hpp"
#include "coapt/mesh.hpp"

using namespace coapt;

namespace {

constexpr double side = 0.1;  // of a beam of unit length

template <CellType Cell, int Dim = Cell::dim>
void swing(driver::Program& program, const Mesh<Cell>& coarse) {
  driver::Parameters& keys = program.parameters();
  const int level = keys.integer("level", 1, {.low = 0, .high = 6 - Dim});
  const double young = keys.number("solid.young", 6e6, driver::positive);
  const double density = keys.number("solid.density", 1000, driver::positive);
  const double speed = 15 * keys.number("drive", 1, driver::positive);
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = 0.01, .end = 100});
  const stepping::OneStep rule = driver::read_one_step(keys, schedule.step, "conserving");
  const auto options = driver::read_continuum_options<Dim>(keys, {.tolerance = 1e-12});
  auto others = driver::read_other_runs(keys);
  driver::Run run = program.start();

  continuum::Model beam{mesh::Curved(coarse).refined(level),
                        fem::Q2P1<Cell>{},
                        {{"all", solid::Body<Dim>{solid::MooneyRivlin{young / 9, young / 18}, {.density = density}}}},
                        options};
  beam.set("left", solid::Clamped{});
  beam.start_from([&](const Vec<Dim>& x) -> Vec<Dim> { return speed * x[0] * x[0] * Vec<Dim>::UnitY(); });
  const double energy = continuum::totals(beam).energy();

  driver::AnyModel driven = driver::drive(beam, rule);
  driven.columns = {"energy", "dx", "dy", "volume"};
  driven.row = [&] {
    const continuum::Totals<Dim> now = continuum::totals(beam);
    const Vec<Dim> tip = continuum::solid_at(beam, Vec<Dim>::UnitX()).displacement;
    return std::vector{now.energy(), tip[0], tip[1], now.solid_volume};
  };
  run.show_beside(std::move(others));
  run.measure_in({.system = "si", .dim = Dim});
  run.march(schedule, driven);

  const auto [least, most] = std::ranges::minmax(run.history().column("energy"));
  run.result("energy_drift", std::max(most / energy - 1, 1 - least / energy));
  run.result("greatest_swing", std::ranges::max(run.history().column("dy")));
}

void simulate(driver::Program& program) {
  if (program.parameters().integer("dimension", 2, {.low = 2, .high = 3}) == 2) {
    swing(program, mesh::rectangle<Quadrilateral>({0, -side / 2}, {1, side / 2}, {5, 1}));
  } else {
    swing(program, mesh::box<Hexahedron>({0, -side / 2, -side / 2}, {1, side / 2, side / 2}, {5, 1, 1}));
  }
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "oscillating_beam",
       .title = "An incompressible beam swings",
       .description = "A cantilever of Mooney and Rivlin's rubber is flung sideways. dx and dy follow its tip."},
      argc, argv, simulate);
}
