// A bileaflet mechanical valve, whose rigid leaflets swing between their stops. Units are CGS.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "coapt/coapt.hpp"
#include "mechanical/bileaflet.hpp"

using namespace coapt;

namespace {

constexpr double mmHg = 1333.22;  // NOLINT(readability-identifier-naming): in dyn/cm²
constexpr double degree = std::numbers::pi / 180;

/// A tube around the valve. Its wall is a polygon with the area of the circle, so that the mean clearance is as given.
Mesh<Tetrahedron> housing(double radius, int rings) {
  const double side = std::numbers::pi / (3 * rings);
  auto tube = mesh::pipe(radius * std::sqrt(side / std::sin(side)), 5 * radius, rings, 4 * rings);
  auto points = tube.points();
  std::ranges::for_each(points, [&](Vec<3>& x) { x.z() -= 1.5 * radius; });
  tube.move_to(points);
  return tube;
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const int rings = 8 * driver::read_refinement(keys, 3);
  mechanical::Bileaflet valve;
  valve.radius = keys.number("valve.radius", valve.radius, {.low = 0.5, .high = 3});
  valve.clearance = keys.number("valve.clearance", valve.clearance, {.low = 0.005, .high = 0.05});
  valve.hinge = keys.number("valve.hinge", valve.hinge, {.low = 0.1, .high = 0.4});
  valve.thickness = keys.number("solid.thickness", valve.thickness, {.low = 0.01, .high = 0.15});
  valve.density = keys.number("solid.density", valve.density, driver::positive);
  const fluid::Newtonian liquid = driver::read_fluid(keys, {.density = 1.06, .viscosity = 0.035});
  const double drive = driver::read_drive(keys);
  const double period = keys.number("period", 0.8, driver::positive);
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = 1e-3, .end = 2 * period});
  const fluid::Options options = driver::read_flow_options(keys, {.tolerance = 1e-5});
  driver::Run run = program.start();

  // The ventricle exceeds the aorta by up to 30 mmHg for a third of a beat, and is then 90 mmHg below it.
  const auto ventricle = [=](double t) {
    const double phase = std::fmod(t / period, 1);
    const double relaxed = stepping::ramp((phase - 1.0 / 3) / 0.1) - stepping::ramp((phase - 0.92) / 0.08);
    return mmHg * (100 + drive * (phase < 1.0 / 3 ? 30 * std::sin(3 * std::numbers::pi * phase) : -90 * relaxed));
  };
  fluid::NavierStokes blood{housing(valve.radius, rings), liquid, fluid::SupgPspg{}, options};
  blood.set("wall", fluid::NoSlip{});
  blood.set("inlet", fluid::TotalPressure{ventricle});
  blood.set("outlet", fluid::Resistance{.value = 70, .distal_pressure = 100 * mmHg});

  solid::RigidBody first = valve.leaflet(1, rings);
  solid::RigidBody second = valve.leaflet(-1, rings);
  coupling::System system{blood, stepping::Bdf2{schedule.step}};
  system.add(first);
  system.add(second);

  const driver::ValveGauge gauge{.inlet = "inlet", .outlet = "outlet"};
  driver::AnyModel model = driver::drive(system);
  model.solid = [&] {
    post::Snapshot frame = post::snapshot(first);
    frame.append(post::snapshot(second));
    std::ranges::move(driver::face_fields(system), std::back_inserter(frame.fields));
    return frame;
  };
  model.columns = {"outflow", "pressure_drop", "angle", "second_angle"};
  model.row = [&] {
    return std::vector{post::outflow(blood, "outlet"), gauge.drop(blood.mesh(), blood.pressure()),
                       (valve.shut + first.angle()) / degree, (valve.shut + second.angle()) / degree};
  };
  run.march(schedule, model);

  run.result("least_angle", std::ranges::min(run.history().column("angle")));
  run.result("greatest_angle", std::ranges::max(run.history().column("angle")));
  if (const double beat = period * std::floor(blood.time() / period - 0.9 + 1e-9); beat >= 0 && drive > 0) {
    const auto shut = [&](const char* column) {
      return -post::mean(run.history(), column, beat + 0.7 * period, beat + 0.9 * period);
    };
    run.result("leak_flow", shut("outflow"));
    run.result("slit_flow", valve.slit_flow(shut("pressure_drop"), liquid.density, liquid.viscosity));
  }
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "mechanical_valve",
       .title = "Mechanical valve",
       .description =
           "Blood swings two rigid leaflets between stops at 25 and 80 degrees from the housing's plane. "
           "leak_flow is through the shut valve, and slit_flow what a slit as wide as its clearances passes.",
       .units = {.system = "cgs", .clinical = true, .like = {{"angle", "deg"}, {"second_angle", "deg"}}}},
      argc, argv, simulate);
}
