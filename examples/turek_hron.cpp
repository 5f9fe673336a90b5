// An elastic flag behind a cylinder in a channel (Turek and Hron 2006). Units are SI.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "coapt/continuum.hpp"
#include "coapt/driver.hpp"
#include "coapt/post.hpp"
#include "thick/flag.hpp"

using namespace coapt;

namespace {

std::vector<continuum::Medium<2>> read_media(driver::Parameters& keys, const flag::Case& chosen) {
  std::vector<continuum::Medium<2>> media;
  if (chosen.speed > 0) {
    media.emplace_back("fluid", fluid::Newtonian{.density = keys.number("fluid.density", 1000, driver::positive),
                                                 .viscosity = keys.number("fluid.viscosity", 1, driver::positive)});
  } else {
    keys.inapplicable("fluid", "in this case the flag is alone");
  }
  if (chosen.density > 0) {
    const solid::SaintVenantKirchhoff law = driver::read_material(keys, {.young = 2.8 * chosen.shear, .poisson = 0.4});
    media.emplace_back(
        "flag", solid::Body<2>{law, {.density = keys.number("solid.density", chosen.density, driver::positive)}});
  } else {
    keys.inapplicable("solid", "in this case the flag is rigid");
  }
  return media;
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  std::vector<std::string> names;
  std::ranges::transform(flag::cases, std::back_inserter(names), &flag::Case::name);
  const flag::Case chosen = *std::ranges::find(flag::cases, keys.choice("case", "fsi3", names), &flag::Case::name);
  const bool wet = chosen.speed > 0;
  const bool elastic = chosen.density > 0;
  const bool steady = chosen.step == 0;
  const int level = keys.integer("level", 1, {.low = 0, .high = 5});
  const auto media = read_media(keys, chosen);
  const double drive = driver::read_drive(keys);
  const driver::Schedule schedule =
      driver::read_schedule(keys, {.step = steady ? 0.25 : chosen.step, .end = chosen.end});
  const stepping::OneStep rule = driver::read_one_step(keys, schedule.step, steady ? "steady" : "conserving");
  const auto options = driver::read_continuum_options<2>(keys, {.tolerance = 1e-6, .linear_tolerance = 1e-3});
  driver::Run run = program.start();

  // The flag alone costs so little that it is refined once more.
  continuum::Model model{flag::channel(wet, elastic).refined(level + (wet ? 0 : 1)), fem::Q2P1<Quadrilateral>{}, media,
                         options};
  const auto load = [=, inertia = rule.inertia](double t) {
    const double smooth = wet && t < 2 ? (1 - std::cos(std::numbers::pi * t / 2)) / 2 : 1;
    return drive * (inertia ? smooth : std::min(t, 1.0));
  };
  if (wet) {
    model.set("inlet", fluid::Velocity{[=](const Vec<2>& x, double t) {
                return Vec<2>{6 * chosen.speed * load(t) * x.y() * (flag::height - x.y()) / std::pow(flag::height, 2),
                              0};
              }});
    model.set("outlet", fluid::Pressure{0.0, fluid::Opening::developed});
    model.set("walls", fluid::NoSlip{});
    model.set("cylinder", fluid::NoSlip{});
  } else {
    const double weight = 2 * std::get<solid::Body<2>>(media[0].matter).density();
    model.set("flag", solid::BodyForce{[=](double t) { return Vec<2>{0, -weight * load(t)}; }});
  }
  elastic ? model.set("root", solid::Clamped{}) : model.set("skin", fluid::NoSlip{});

  driver::AnyModel driven = driver::drive(model, rule);
  driven.columns = {"dx", "dy", "drag", "lift"};
  driven.row = [&] {
    const Vec<2> tip = elastic ? continuum::solid_at(model, {0.6, 0.2}).displacement : Vec<2>::Zero();
    const Vec<2> force = wet ? continuum::force(model, {"cylinder", "skin"}) : Vec<2>::Zero();
    return std::vector{tip.x(), tip.y(), force.x(), force.y()};
  };
  run.march(schedule, driven);

  for (const std::string& column : driven.columns) {
    const auto swing = post::oscillation(run.history(), column, schedule.end - 2.5 * chosen.period);
    run.result(column, swing ? swing->mean : run.history().column(column).back());
    if (swing) {
      run.result(column + "_amplitude", swing->amplitude);
      run.result(column + "_frequency", swing->frequency);
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "turek_hron",
                       .title = "Turek and Hron's flag",
                       .description = "A thick flag behind a cylinder, under gravity or in a flow. dx and dy follow "
                                      "its tip. In a steady case, time is the share of the load.",
                       .units = {.system = "si", .dim = 2}},
                      argc, argv, simulate);
}
