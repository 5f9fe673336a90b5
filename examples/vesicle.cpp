// An elastic ring that is carried round a lid-driven cavity, and buckles. Units are CGS.
#include "reference/vesicle.hpp"

#include <algorithm>
#include <cmath>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

void simulate(driver::Program& program) {
  const driver::Immersed given(program.parameters(), {.fluid = {.density = 100, .viscosity = 10},
                                                      .material = {.young = 5.6e3, .poisson = 0.4},
                                                      .section = {.thickness = 0.0212, .density = 100},
                                                      .segments = 40,
                                                      .step = 1e-2,
                                                      .end = 10,
                                                      .loop = true});
  driver::Run run = program.start();

  solid::Shell vesicle{mesh::circle({0.6, 0.5}, 0.2, given.segments), given.material, given.section};
  const double initial_area = post::enclosed_area(vesicle);

  if (given.default_physics) {
    run.compare({.reference = reference::vesicle(), .label = "fitted-mesh reference", .columns = {"dx", "dy"}});
  }
  given.with_flow({.low = {0, 0}, .high = {1, 1}, .divisions = {20, 20}}, vesicle.mesh(), [&](auto& flow) {
    flow.set("top", fluid::Velocity{Vec<2>{given.drive, 0}});
    for (const char* wall : {"left", "right", "bottom"}) {
      flow.set(wall, fluid::NoSlip{});
    }
    given.march(run, flow, vesicle, {"dx", "dy", "relative_area"}, [&] {
      const Vec<2> d = post::displacement_at(vesicle, {0.6, 0.3});
      return std::vector{d.x(), d.y(), post::enclosed_area(vesicle) / initial_area};
    });
  });

  const auto [least, most] = std::ranges::minmax(run.history().column("relative_area"));
  run.result("worst_area_error", std::max(1 - least, most - 1));
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "vesicle",
                       .title = "Vesicle in a cavity",
                       .description = "A closed membrane is swept round by the lid of a cavity and must keep its area. "
                                      "dx and dy follow the point that starts lowest, in cm; time is in seconds."},
                      argc, argv, simulate);
}
