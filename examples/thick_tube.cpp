// A pressure pulse runs along a tube with a thick wall (Fernandez and Moubachir 2005). Units are CGS.
#include <algorithm>
#include <vector>

#include "coapt/driver.hpp"
#include "thick/bodies.hpp"

using namespace coapt;

namespace {

void simulate(driver::Program& program) {
  constexpr double radius = 0.5;
  constexpr double length = 5;
  driver::Parameters& keys = program.parameters();
  const int level = keys.integer("level", 1, {.low = 0, .high = 3});
  const fluid::Newtonian blood = driver::read_fluid(keys, {.density = 1, .viscosity = 0.03});
  const solid::SaintVenantKirchhoff tissue = driver::read_material(keys, {.young = 3e6, .poisson = 0.3});
  const double density = keys.number("solid.density", 1.2, driver::positive);
  const double thickness = keys.number("solid.thickness", 0.1, driver::positive);
  const double height = 1.3332e4 * driver::read_drive(keys);
  const double duration = keys.number("pulse.duration", 3e-3, driver::positive);
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = 1e-4, .end = 0.02});
  const stepping::OneStep rule = driver::read_one_step(keys, schedule.step, "conserving");
  const auto options = driver::read_continuum_options<3>(
      keys, {.lifting = fluid::Harmonic{}, .tolerance = 1e-6, .linear_tolerance = 1e-3});
  driver::Run run = program.start();

  continuum::Model tube{bodies::quarter_tube(radius, thickness, length, 10).refined(level),
                        fem::Q2P1<Hexahedron>{},
                        {{"fluid", blood}, {"wall", solid::Body<3>{tissue, {.density = density}}}},
                        options};
  tube.set("inlet", solid::Clamped{},
           fluid::Pressure{[=](double t) { return t <= duration * (1 + 1e-9) ? height : 0; }});
  tube.set("outlet", solid::Clamped{});
  tube.set("x_plane", fluid::Symmetry{}, solid::Symmetry<3>{Vec<3>::UnitX()});
  tube.set("y_plane", fluid::Symmetry{}, solid::Symmetry<3>{Vec<3>::UnitY()});

  driver::AnyModel driven = driver::drive(tube, rule);
  driven.columns = {"radial_displacement", "axial_displacement", "energy", "imbalance"};
  driven.row = [&] {
    const Vec<3> moved = continuum::solid_at(tube, {radius, 0, length / 2}).displacement;
    const double energy = 4 * continuum::totals(tube).energy();
    return std::vector{moved.x(), moved.z(), energy, energy - 4 * (tube.ledger().work - tube.ledger().dissipation)};
  };
  run.march(schedule, driven);

  const std::vector<double> radial = run.history().column("radial_displacement");
  const auto peak = std::ranges::max_element(radial);
  run.result("peak_displacement", *peak);
  run.result("peak_time", run.history().column("time")[peak - radial.begin()]);
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "thick_tube",
       .title = "A pressure wave in a thick tube",
       .description = "A quarter of the tube is solved. Displacements are of the inner wall at mid-length. The "
                      "imbalance is the energy, less the work and plus the dissipation.",
       .units = {.system = "cgs", .clinical = true, .like = {{"imbalance", "energy"}}}},
      argc, argv, simulate);
}
