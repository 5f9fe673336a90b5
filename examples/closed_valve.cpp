// A membrane that shuts a channel against 225 mmHg. Units are CGS.
#include "reference/closed_valve.hpp"

#include <algorithm>
#include <cmath>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

void simulate(driver::Program& program) {
  const driver::Immersed given(program.parameters(), {.fluid = {.density = 100, .viscosity = 10},
                                                      .material = {.young = 5.6e7, .poisson = 0.4},
                                                      .section = {.thickness = 0.0212, .density = 100},
                                                      .segments = 25,
                                                      .step = 2e-3,
                                                      .end = 3});
  driver::Run run = program.start();

  solid::Shell valve{mesh::segment({2, 0}, {2, 1}, given.segments), given.material, given.section};
  valve.set("start", solid::Clamped{});
  valve.set("end", solid::Clamped{});

  if (given.default_physics) {
    run.compare({.reference = reference::closed_valve(), .label = "fitted-mesh reference", .columns = {"dx", "dy"}});
  }
  given.with_flow({.low = {0, 0}, .high = {4, 1}, .divisions = {43, 12}}, valve.mesh(), [&](auto& flow) {
    flow.set("left", fluid::Pressure{[&](double t) { return given.drive * 3e5 * std::tanh(10 * t); }});
    flow.set("bottom", fluid::NoSlip{});
    flow.set("top", fluid::NoSlip{});
    given.march(run, flow, valve, {"dx", "dy", "inflow"}, [&] {
      const Vec<2> d = post::displacement_at(valve, {2, 0.5});
      return std::vector{d.x(), d.y(), -post::outflow(flow, "left")};
    });
  });

  // The valve still rings a little, so rest is a mean over the last half second.
  if (given.end >= 3 && given.step <= 0.5) {
    const double rest = post::mean(run.history(), "dx", given.end - 0.5, given.end);
    run.result("rest_deflection", rest);
    run.result("leak", post::mean(run.history(), "inflow", given.end - 0.5, given.end));
    const auto dx = run.history().column("dx");
    const auto [least, most] = std::minmax_element(dx.end() - std::lround(0.5 / given.step), dx.end());
    if (*most - *least > 0.02 * rest) {
      run.warn("rest", "the valve is not at rest, so its deflection and leak are not final; raise time.end");
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "closed_valve",
                       .title = "Closed valve",
                       .description = "A membrane clamped to both walls holds back a pressure that rises to 225 mmHg. "
                                      "dx and dy follow its mid-point, in cm; inflow is in cm²/s and time in seconds."},
                      argc, argv, simulate);
}
