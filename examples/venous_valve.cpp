// A venous valve opens and closes under an alternating pressure (Calandrini and Aulisa, section 6). Units are SI.
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "coapt/driver.hpp"
#include "coapt/driver/continuum.hpp"
#include "coapt/driver/others.hpp"
#include "thick/vein.hpp"

using namespace coapt;

namespace {

vein::Valve read_valve(driver::Parameters& keys) {
  vein::Valve valve;
  const auto read = [&](const char* key, double& value) { value = keys.number(key, value, driver::positive); };
  read("fluid.density", valve.blood.density);
  read("fluid.viscosity", valve.blood.viscosity);
  read("solid.density", valve.density);
  read("solid.young", valve.leaflet_young);
  read("wall.young", valve.wall_young);
  read("springs.pressure", valve.springs.pressure);
  read("springs.range", valve.springs.range);
  valve.pressure *= keys.number("drive", 1, driver::non_negative);
  valve.options.supg = keys.flag("fluid.supg", true);
  valve.rubber = keys.choice("lifting.law", "rubber", {"rubber", "harmonic"}) == "rubber";
  read("lifting.length", valve.length);
  read("lifting.power", valve.power);
  read("lifting.mirror", valve.options.stiffer["mirror"]);
  read("lifting.gap", valve.options.stiffer["gap"]);
  valve.options = driver::read_solver(keys, valve.options);
  return valve;
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const int level = keys.integer("level", 1, {.min = 0, .max = 5});
  const vein::Valve valve = read_valve(keys);
  driver::Schedule schedule{.step = keys.number("time.step", 1.0 / 64, driver::positive),
                            .end = keys.number("time.end", 3, driver::positive)};
  schedule.output_every = driver::read_output_every(keys, schedule);
  const stepping::OneStep rule = driver::read_one_step(keys, schedule.step, "staggered");
  auto others = driver::read_other_runs(keys);
  driver::Run run = program.start();

  continuum::Model model = valve.model(level);
  driver::Model driven = driver::monolithic(model, rule);
  auto before = model.statistics().counts;
  driven.advance = [&] {
    before = model.statistics().counts;
    model.advance(rule);
  };
  const auto spent = [&](const char* name) {
    return static_cast<double>(model.statistics().counts.at(name) - before[name]);
  };
  driven.columns = {"inflow", "outflow", "min_gap", "newton_iterations", "linear_iterations", "least_volume", "volume"};
  driven.row = [&] {
    return std::vector{-continuum::outflow(model, "inlet"),  continuum::outflow(model, "outlet"),
                       continuum::least_gap(model),          spent("newton_iterations"),
                       spent("linear_iterations"),           continuum::least_volume(model),
                       continuum::totals(model).fluid_volume};
  };
  run.compare(std::move(others));
  run.focus({-6.5e-3, -10e-3, 0, 8e-3});
  run.march(schedule, driven);

  const auto sum = [&](const char* column) {
    const std::vector<double> values = run.history().column(column);
    return std::accumulate(values.begin(), values.end(), 0.0);
  };
  run.result("volume_in", schedule.step * sum("inflow"));
  run.result("volume_out", schedule.step * sum("outflow"));
  run.result("least_gap", std::ranges::min(run.history().column("min_gap")));
  run.result("least_volume", std::ranges::min(run.history().column("least_volume")));
  run.result("newton_per_step", sum("newton_iterations") / run.history().rows());
  run.result("linear_per_newton", sum("linear_iterations") / std::max(1.0, sum("newton_iterations")));
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "venous_valve",
       .title = "A venous valve",
       .description = "Half of a vein in plane strain, with a thick wall and leaflet. Flows are through "
                      "that half, in m\u00b2/s, and the gap is from the axis, in m."},
      argc, argv, simulate);
}
