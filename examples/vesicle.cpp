// An elastic ring that is carried round a lid-driven cavity, and buckles. Units are CGS.
#include "reference/vesicle.hpp"

#include <algorithm>
#include <cmath>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

template <CellType Cell>
void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const driver::ImmersedCoupling coupling(keys, {.cells = Cell::shape});
  const int refinement = driver::read_refinement(keys);
  const int segments = keys.integer("mesh.segments", 40 * refinement, {.low = 3, .high = 1 << 20});
  const auto schedule = driver::read_schedule(keys, {.step = 1e-2 / refinement, .end = 10});
  const auto liquid = driver::read_fluid(keys, {.density = 100, .viscosity = 10});
  const auto material = driver::read_material(keys, {.young = 5.6e3, .poisson = 0.4});
  const auto section = driver::read_section(keys, {.thickness = 0.0212, .density = 100});
  const double drive = driver::read_drive(keys);
  const auto options = driver::read_flow_options(keys);
  require(Cell::simplex || !coupling.fitted() || segments % 2 == 0,
          "no quadrilaterals fill a loop of 'mesh.segments' = {}; choose an even number, or triangles", segments);
  driver::Run run = program.start();

  solid::Shell vesicle{mesh::circle({0.6, 0.5}, 0.2, segments), material, section};
  const double initial_area = post::enclosed_area(vesicle);

  if (!keys.changed({"fluid", "solid", "drive"})) {
    run.compare({.reference = reference::vesicle(), .label = "fitted-mesh reference", .columns = {"dx", "dy"}});
  }
  fluid::NavierStokes flow{coupling.rectangle<Cell>({0, 0}, {1, 1}, {20 * refinement, 20 * refinement}, vesicle.mesh()),
                           liquid, fluid::SupgPspg{}, options};
  flow.set("top", fluid::Velocity{Vec<2>{drive, 0}});
  for (const char* wall : {"left", "right", "bottom"}) {
    flow.set(wall, fluid::NoSlip{});
  }

  driver::AnyModel model = coupling.bind(flow, vesicle, schedule.step).model;
  model.columns = {"dx", "dy", "relative_area"};
  model.row = [&] {
    const Vec<2> d = post::displacement_at(vesicle, {0.6, 0.3});
    return std::vector{d.x(), d.y(), post::enclosed_area(vesicle) / initial_area};
  };
  run.march(schedule, model);

  const auto [least, most] = std::ranges::minmax(run.history().column("relative_area"));
  run.result("worst_area_error", std::max(1 - least, most - 1));
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "vesicle",
                       .title = "Vesicle in a cavity",
                       .description = "A closed membrane is swept round by the lid of a cavity and must keep its area. "
                                      "dx and dy follow the point that starts lowest.",
                       .units = {.system = "cgs", .dim = 2}},
                      argc, argv,
                      driver::by_cells<Triangle, Quadrilateral>(simulate<Triangle>, simulate<Quadrilateral>));
}
