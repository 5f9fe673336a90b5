// Three leaflets of tissue that a pressure shuts, with no fluid around them. Units are CGS.
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "coapt/contact.hpp"
#include "coapt/driver.hpp"
#include "coapt/mesh.hpp"
#include "coapt/post.hpp"
#include "coapt/solid.hpp"

using namespace coapt;

namespace {

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const int refinement = driver::read_refinement(keys, 5);
  const bool low = keys.choice("load", "physiological", {"physiological", "thesis"}) == "thesis";
  const std::string method = keys.choice("contact.method", "barrier", {"barrier", "spectral", "uzawa"});
  mesh::Trileaflet shape;
  shape = {.radius = keys.number("valve.radius", 1.2, driver::positive),
           .height = keys.number("valve.height", shape.height, driver::positive),
           .centre = keys.number("valve.centre", shape.centre, driver::positive),
           .opening = keys.number("valve.opening", shape.opening, {.low = 0.01, .high = 0.9}),
           .belly = keys.number("valve.belly", shape.belly, driver::non_negative),
           .roundness = keys.number("valve.roundness", shape.roundness, driver::non_negative)};
  const solid::LeeSacks tissue{.c0 = keys.number("solid.c0", low ? 1e4 / 3 : 676080, driver::positive),
                               .c1 = keys.number("solid.c1", low ? 0 : 132848, driver::non_negative),
                               .c2 = keys.number("solid.c2", 38.1878, driver::non_negative)};
  const solid::Section section{.thickness = keys.number("solid.thickness", low ? 0.065 : 0.0386, driver::positive),
                               .density = keys.number("solid.density", low ? 1.2 : 1, driver::positive)};
  const double gap = keys.number("contact.gap", low ? 5e-3 : section.thickness, driver::positive);
  const double pressure = driver::read_drive(keys) * (low ? 97.5 : 120 * 1333.22);
  const double rise = keys.number("pressure.rise", low ? 0.2 : 0.1, driver::positive);
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = rise / 50, .end = 1.5 * rise}, 3);
  driver::Run run = program.start();

  const auto load = [&](double t) {
    const double s = std::min(1.0, t / rise);
    return pressure * std::pow(s, 4) * (5 - 4 * s);
  };
  solid::Shell valve{mesh::trileaflet(shape, 10 * refinement), tissue, section};
  valve.set("attachment", solid::Clamped{});
  valve.set(solid::Pressure{[&](double t) { return -load(t); }});

  const stepping::Bdf1 integrator{schedule.step};
  const auto ascent = method == "uzawa" ? contact::Ascent::uzawa : contact::Ascent::spectral;
  if (method == "barrier") {
    valve.add(contact::Barrier{.gap = gap});
  }
  driver::AnyModel model = method == "barrier" ? driver::drive(valve, integrator)
                                               : driver::drive(valve, integrator, {.gap = gap, .ascent = ascent});
  model.columns = {"pressure", "orifice_area", "hole_radius", "sag", "min_gap", "crossings"};
  model.row = [&] {
    const Nodal<3> x = solid::positions(valve);
    return std::vector{load(valve.time()) / 1333.22,
                       post::orifice_area(valve, "free_edge", Vec<3>::UnitZ()),
                       x.topRows<2>().colwise().norm().minCoeff(),
                       -valve.displacement().row(2).minCoeff(),
                       contact::least_gap(valve),
                       static_cast<double>(mesh::crossings<3>(x, valve.mesh().cells()).size())};
  };
  run.march(schedule, model);

  run.result("hole_radius", run.history().column("hole_radius").back());
  run.result("sag", run.history().column("sag").back());
  run.result("least_gap", std::ranges::min(run.history().column("min_gap")));
  run.result("crossings", std::ranges::max(run.history().column("crossings")));
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "dry_valve",
       .title = "Dry valve",
       .description =
           "A rising pressure shuts three leaflets. The orifice is the area within their free edges, and the hole's "
           "radius their distance from the axis. crossings counts the triangles that meet, by an exact test.",
       .units = {.system = "cgs", .clinical = true, .like = {{"pressure", "mmHg"}}}},
      argc, argv, simulate);
}
