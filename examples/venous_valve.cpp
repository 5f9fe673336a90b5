// A venous valve opens and closes under an alternating pressure (Calandrini and Aulisa, section 6). Units are SI.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "coapt/driver.hpp"
#include "thick/vein.hpp"

using namespace coapt;

namespace {

/// The mesh softens away from the leaflet's tip, and most of all in the gap that must all but close.
continuum::Options<2> read_options(driver::Parameters& keys) {
  const bool supg = keys.flag("fluid.supg", true);
  const bool rubber = keys.choice("lifting.law", "rubber", {"rubber", "harmonic"}) == "rubber";
  continuum::MeshLaw<2> lifting = rubber ? continuum::MeshLaw<2>(continuum::Rubber{0}) : fluid::Harmonic{0};
  const double length = keys.number("lifting.length", 3e-4, driver::positive);
  lifting.factor = continuum::stiffer_by_distance(vein::tip, length, keys.number("lifting.power", 2, driver::positive));
  return driver::read_continuum_options<2>(keys,
                                           {.supg = supg,
                                            .lifting = lifting,
                                            .stiffer = {{"mirror", keys.number("lifting.mirror", 3, driver::positive)},
                                                        {"gap", keys.number("lifting.gap", 0.02, driver::positive)}},
                                            .solver = continuum::SolverType::multigrid,
                                            .tolerance = 1e-6});
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const int level = keys.integer("level", 1, {.low = 0, .high = 5});
  const fluid::Newtonian blood = driver::read_fluid(keys, {.density = 1060, .viscosity = 2.2e-3});
  const double density = keys.number("solid.density", 960, driver::positive);
  const auto tissue = [&](const char* key, double usual) {  // in plane strain only the sum of the two constants counts
    const double young = keys.number(key, usual, driver::positive);
    return solid::Body<2>{solid::MooneyRivlin{young / 9, young / 18}, {.density = density}};
  };
  const solid::Body<2> leaflet = tissue("solid.young", 1.5e6);
  const solid::Body<2> wall = tissue("wall.young", 260e6);
  const solid::Springs springs{.pressure = keys.number("springs.pressure", 1e3, driver::positive),
                               .range = keys.number("springs.range", 1e-5, driver::positive)};
  const double pressure = 15 * driver::read_drive(keys);
  const continuum::Options<2> options = read_options(keys);
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = 1.0 / 64, .end = 3});
  const stepping::OneStep rule = driver::read_one_step(keys, schedule.step, "staggered");
  auto others = driver::read_other_runs(keys);
  driver::Run run = program.start();

  continuum::Model model{vein::half_vein().refined(level),
                         fem::Q2P1<Quadrilateral>{},
                         {{"blood", blood}, {"gap", blood}, {"mirror", blood}, {"wall", wall}, {"leaflet", leaflet}},
                         options};
  const auto pulse = [](double height) {
    return fluid::Pressure{[=](double t) { return height * std::sin(2 * std::numbers::pi * t); }};
  };
  model.set("inlet", pulse(pressure), fluid::Perpendicular{});
  model.set("outlet", pulse(-pressure), fluid::Perpendicular{});
  model.set("axis", fluid::Symmetry{});
  model.set("ends", solid::Clamped{});
  model.set("lip", solid::Contact{solid::Plane<2>{{0, 0}, {-1, 0}}, springs});

  driver::AnyModel driven = driver::drive(model, rule);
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
  run.show_beside(std::move(others));
  run.focus({-6.5e-3, -10e-3}, {0, 8e-3});
  run.march(schedule, driven);

  const auto sum = [&](const char* column) {
    const std::vector<double> values = run.history().column(column);
    return std::accumulate(values.begin(), values.end(), 0.0);
  };
  run.result("volume_in", post::integral(run.history(), "inflow"));
  run.result("volume_out", post::integral(run.history(), "outflow"));
  run.result("least_gap", std::ranges::min(run.history().column("min_gap")));
  run.result("least_volume", std::ranges::min(run.history().column("least_volume")));
  run.result("newton_per_step", sum("newton_iterations") / run.history().rows());
  run.result("linear_per_newton", sum("linear_iterations") / std::max(1.0, sum("newton_iterations")));
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "venous_valve",
                       .title = "A venous valve",
                       .description = "Half of a vein in plane strain, with a thick wall and leaflet. Flows are "
                                      "through that half, and the gap is from the axis.",
                       .units = {.system = "si", .dim = 2, .clinical = true}},
                      argc, argv, simulate);
}
