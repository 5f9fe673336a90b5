// A leaflet that a reversed pressure throws against the wall, where it bounces, seals and opens again. Units are CGS.
#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

constexpr double height = 0.805;

/// An arc of an ellipse from (4, 0) to (5.112, 0.483), in segments of equal length.
mesh::Curve arc(int segments) {
  const auto at = [](double angle) { return Vec<2>{5.5 - 1.5 * std::cos(angle), 0.5 * std::sin(angle)}; };
  return mesh::trace(at, 0, std::acos((5.5 - 5.112) / 1.5), segments);
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const driver::Immersed given(keys, {.fluid = {.density = 1, .viscosity = 0.03},
                                      .material = {.young = 1e7, .poisson = 0.4},
                                      .section = {.thickness = 0.065, .density = 1.2},
                                      .segments = 50,
                                      .step = 2e-3,
                                      .end = 1,
                                      .contact = true});
  const double turn = keys.number("pressure.turn", 0.7, driver::positive);
  const double tolerance = keys.number("contact.tolerance", 0.02 / given.refinement, {.low = 1e-6, .high = 0.1});
  const double factor = keys.number("contact.factor", 5e-3, driver::positive);
  driver::Run run = program.start();

  solid::Shell leaflet{arc(given.segments), given.material, given.section};
  leaflet.set("start", solid::Pinned{});
  leaflet.add(contact::Wall<2>{.point = {0, height}, .normal = {0, -1}, .tolerance = tolerance, .factor = factor});
  leaflet.add(contact::Wall<2>{.point = {0, 0}, .normal = {0, 1}, .tolerance = tolerance, .factor = factor});

  const auto pressure = [&](double t) { return given.drive * (t < turn ? -200 * std::tanh(100 * t) : 200); };
  given.with_flow({.low = {0, 0}, .high = {8, height}, .divisions = {128, 16}}, leaflet.mesh(), [&](auto& flow) {
    flow.set("left", fluid::Pressure{pressure});
    flow.set("bottom", fluid::NoSlip{});
    flow.set("top", fluid::Symmetry{});
    given.march(run, flow, leaflet, {"dx", "dy", "outflow", "min_gap"}, [&] {
      const Vec<2> d = leaflet.displacement().col(given.segments);
      const double gap = height - solid::positions(leaflet).row(1).maxCoeff();
      return std::vector{d.x(), d.y(), post::outflow(flow, "right"), gap};
    });
  });

  const auto flows = run.history().column("outflow");
  const auto [least, most] = std::ranges::minmax(flows);
  run.result("least_gap", std::ranges::min(run.history().column("min_gap")));
  run.result("peak_backflow", -least);
  run.result("peak_outflow", most);
  // The closed valve rings for long, so its leak is a mean over the last second before the pressure turns.
  if (const double held = std::min(turn, given.end); held >= 3 && given.step <= 0.5) {
    run.result("leak", -post::mean(run.history(), "outflow", held - 1, held));
    const auto end = flows.begin() + static_cast<int>(held / given.step);
    const auto [low, high] = std::minmax_element(end - std::lround(1 / given.step), end);
    if (*high - *low > 0.02 * -least) {
      run.warn("rest", "the valve still rings, so its leak is not final; raise pressure.turn and time.end");
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "valve_contact",
                       .title = "Valve with contact",
                       .description = "A pinned leaflet closes on the plane of symmetry, bounces, seals, and opens "
                                      "when the pressure turns. dx and dy follow the tip, and min_gap is the gap to "
                                      "that plane, in cm; outflow is in cm²/s and time in seconds."},
                      argc, argv, simulate);
}
