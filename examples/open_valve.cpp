// A leaflet that bends in a pulsing channel flow: half of a two-leaflet valve. Units are CGS.
#include "reference/open_valve.hpp"

#include <cmath>
#include <numbers>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

void simulate(driver::Program& program) {
  const driver::Immersed given(program.parameters(), {.fluid = {.density = 100, .viscosity = 10},
                                                      .material = {.young = 5.6e7, .poisson = 0.4},
                                                      .section = {.thickness = 0.0212, .density = 100},
                                                      .segments = 32,
                                                      .step = 1e-2,
                                                      .end = 3,
                                                      .sliding = {"top"}});
  // The flow is singular at the tip, and a fitted mesh is as fine there as the leaflet's.
  const double taper = program.parameters().number("mesh.taper", given.fitted() ? 0.2 : 1, {.low = 0.01, .high = 1});
  driver::Run run = program.start();

  const Vec<2> tip{2, 0.7};
  solid::Shell leaflet{mesh::segment({2, 0}, tip, given.segments, taper), given.material, given.section};
  leaflet.set("start", solid::Clamped{});

  if (given.default_physics) {
    run.compare(
        {.reference = reference::open_valve(), .label = "fitted-mesh reference", .columns = {"dx", "dy"}, .from = 0.5});
  }
  const auto inflow = [&](const Vec<2>& x, double t) {
    return Vec<2>{given.drive * 5 * (std::sin(2 * std::numbers::pi * t) + 1.1) * x.y() * (1.61 - x.y()), 0};
  };
  given.with_flow({.low = {0, 0}, .high = {8, 0.805}, .divisions = {128, 16}}, leaflet.mesh(), [&](auto& flow) {
    flow.set("left", fluid::Velocity{inflow});
    flow.set("bottom", fluid::NoSlip{});
    flow.set("top", fluid::Symmetry{});
    given.march(run, flow, leaflet, {"dx", "dy"}, [&] {
      const Vec<2> d = post::displacement_at(leaflet, tip);
      return std::vector{d.x(), d.y()};
    });
  });
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "open_valve",
                       .title = "Open valve",
                       .description = "A leaflet clamped to the wall bends in a pulsing flow. The top of the channel "
                                      "is a plane of symmetry. dx and dy follow the tip, in cm; time is in seconds."},
                      argc, argv, simulate);
}
