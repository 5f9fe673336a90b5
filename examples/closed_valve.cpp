// A membrane that shuts a channel against 225 mmHg. Units are CGS.
#include "reference/closed_valve.hpp"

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
  const int segments = keys.integer("mesh.segments", 25 * refinement, {.low = 3, .high = 1 << 20});
  const auto schedule = driver::read_schedule(keys, {.step = 2e-3 / refinement, .end = 3});
  const auto liquid = driver::read_fluid(keys, {.density = 100, .viscosity = 10});
  const auto material = driver::read_material(keys, {.young = 5.6e7, .poisson = 0.4});
  const auto section = driver::read_section(keys, {.thickness = 0.0212, .density = 100});
  const double drive = driver::read_drive(keys);
  const auto options = driver::read_flow_options(keys);
  driver::Run run = program.start();

  solid::Shell valve{mesh::segment({2, 0}, {2, 1}, segments), material, section};
  valve.set("start", solid::Clamped{});
  valve.set("end", solid::Clamped{});

  if (!keys.changed({"fluid", "solid", "drive"})) {
    run.compare({.reference = reference::closed_valve(), .label = "fitted-mesh reference", .columns = {"dx", "dy"}});
  }
  fluid::NavierStokes flow{coupling.rectangle<Cell>({0, 0}, {4, 1}, {43 * refinement, 12 * refinement}, valve.mesh()),
                           liquid, fluid::SupgPspg{}, options};
  flow.set("left", fluid::TotalPressure{[&](double t) { return drive * 3e5 * std::tanh(10 * t); }});
  flow.set("bottom", fluid::NoSlip{});
  flow.set("top", fluid::NoSlip{});

  driver::AnyModel model = coupling.bind(flow, valve, schedule.step).model;
  model.columns = {"dx", "dy", "inflow"};
  model.row = [&] {
    const Vec<2> d = post::displacement_at(valve, {2, 0.5});
    return std::vector{d.x(), d.y(), -post::outflow(flow, "left")};
  };
  run.march(schedule, model);

  // The valve still rings a little, so rest is a mean over the last half second.
  if (schedule.end >= 3 && schedule.step <= 0.5) {
    const double rest = post::mean(run.history(), "dx", schedule.end - 0.5, schedule.end);
    run.result("rest_deflection", rest);
    run.result("leak", post::mean(run.history(), "inflow", schedule.end - 0.5, schedule.end));
    const auto [least, most] =
        std::ranges::minmax(post::between(run.history(), "dx", schedule.end - 0.5, schedule.end));
    if (most - least > 0.02 * rest) {
      run.warn("rest", "the valve is not at rest, so its deflection and leak are not final; raise time.end");
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "closed_valve",
                       .title = "Closed valve",
                       .description = "A membrane clamped to both walls holds back a pressure that rises to 225 mmHg. "
                                      "dx and dy follow its mid-point.",
                       .units = {.system = "cgs", .dim = 2}},
                      argc, argv,
                      driver::by_cells<Triangle, Quadrilateral>(simulate<Triangle>, simulate<Quadrilateral>));
}
