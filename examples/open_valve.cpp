// A leaflet that bends in a pulsing channel flow: half of a two-leaflet valve. Units are CGS.
#include "reference/open_valve.hpp"

#include <cmath>
#include <numbers>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

template <CellType Cell>
void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const driver::ImmersedCoupling coupling(keys, {.cells = Cell::shape, .sliding = {"top"}});
  const int refinement = driver::read_refinement(keys);
  const int segments = keys.integer("mesh.segments", 32 * refinement, {.low = 3, .high = 1 << 20});
  const auto schedule = driver::read_schedule(keys, {.step = 1e-2 / refinement, .end = 3});
  const auto liquid = driver::read_fluid(keys, {.density = 100, .viscosity = 10});
  const auto material = driver::read_material(keys, {.young = 5.6e7, .poisson = 0.4});
  const auto section = driver::read_section(keys, {.thickness = 0.0212, .density = 100});
  const double drive = driver::read_drive(keys);
  const auto options = driver::read_flow_options(keys);
  // The flow is singular at the tip, and a fitted mesh is as fine there as the leaflet's.
  const double taper = keys.number("mesh.taper", coupling.fitted() ? 0.2 : 1, {.low = 0.01, .high = 1});
  driver::Run run = program.start();

  const Vec<2> tip{2, 0.7};
  solid::Shell leaflet{mesh::segment({2, 0}, tip, segments, taper), material, section};
  leaflet.set("start", solid::Clamped{});

  if (!keys.changed({"fluid", "solid", "drive"})) {
    run.compare(
        {.reference = reference::open_valve(), .label = "fitted-mesh reference", .columns = {"dx", "dy"}, .from = 0.5});
  }
  const auto inflow = [&](const Vec<2>& x, double t) {
    return Vec<2>{drive * 5 * (std::sin(2 * std::numbers::pi * t) + 1.1) * x.y() * (1.61 - x.y()), 0};
  };
  fluid::NavierStokes flow{
      coupling.rectangle<Cell>({0, 0}, {8, 0.805}, {128 * refinement, 16 * refinement}, leaflet.mesh()), liquid,
      fluid::SupgPspg{}, options};
  flow.set("left", fluid::Velocity{inflow});
  flow.set("bottom", fluid::NoSlip{});
  flow.set("top", fluid::Symmetry{});

  driver::AnyModel model = coupling.bind(flow, leaflet, schedule.step).model;
  model.columns = {"dx", "dy"};
  model.row = [&] {
    const Vec<2> d = post::displacement_at(leaflet, tip);
    return std::vector{d.x(), d.y()};
  };
  run.march(schedule, model);
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "open_valve",
                       .title = "Open valve",
                       .description = "A leaflet clamped to the wall bends in a pulsing flow. The top of the channel "
                                      "is a plane of symmetry. dx and dy follow the tip.",
                       .units = {.system = "cgs", .dim = 2}},
                      argc, argv,
                      driver::by_cells<Triangle, Quadrilateral>(simulate<Triangle>, simulate<Quadrilateral>));
}
