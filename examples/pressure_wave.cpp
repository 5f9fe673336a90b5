// A pressure pulse runs along an elastic tube (Gerbeau, Vidrascu and Frey 2003, section 6). Units are CGS.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "coapt/coapt.hpp"
#include "tube/gauges.hpp"

using namespace coapt;

namespace {

template <CellType Cell>
void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const int level = keys.integer("level", 1, {.low = 1, .high = 6});
  const bool inflation = keys.choice("case", "pulse", {"pulse", "inflation"}) == "inflation";
  const bool matching = keys.choice("wall", "matching", {"matching", "coarser"}) == "matching";
  const double radius = keys.number("tube.radius", 0.5, driver::positive);
  const double length = keys.number("tube.length", 5, {.low = radius, .high = 1000 * radius});
  const fluid::Newtonian blood = driver::read_fluid(keys, {.density = 1, .viscosity = 0.06});
  const solid::SaintVenantKirchhoff tissue = driver::read_material(keys, {.young = 3e6, .poisson = 0.3});
  const solid::Section section{
      .thickness = keys.number("solid.thickness", 0.1, {.low = 0, .high = radius, .open_low = true}),
      .density = keys.number("solid.density", 1.2, driver::positive)};
  // An inflation is slight, as the formula is linear, and its long steps damp the waves.
  const double height = (inflation ? 100 : 1e4) * driver::read_drive(keys);
  const double base = keys.number("solid.prestress", 0, driver::non_negative);
  double duration = HUGE_VAL;
  bool smooth = false;
  bool absorbing = false;
  if (inflation) {
    keys.inapplicable("pulse", "an inflation holds one pressure at both ends");
    keys.inapplicable("outlet", "an inflation holds one pressure at both ends");
  } else {
    duration = keys.number("pulse.duration", 5e-3, driver::positive);
    smooth = keys.choice("pulse.shape", "square", {"square", "smooth"}) == "smooth";
    absorbing = keys.choice("outlet", "free", {"free", "absorbing"}) == "absorbing";
  }
  const driver::Schedule schedule =
      driver::read_schedule(keys, {.step = inflation ? 0.05 : 1e-4 / level, .end = inflation ? 0.3 : 0.02});
  const driver::WallCoupling coupling(keys, inflation ? "bdf1" : "midpoint");
  driver::Run run = program.start();

  const int layers = 4 * static_cast<int>(std::ceil(level * length / radius - 1e-9));
  const coupling::ThinTube theory{radius, section.thickness, tissue.young, blood.density};
  const auto pulse = [=](double t) {
    const double shape = smooth ? std::pow(std::sin(std::numbers::pi * t / duration), 2) : 1;
    return base + (t <= duration * (1 + 1e-9) ? height * shape : 0);
  };
  fluid::NavierStokes flow{mesh::pipe<Cell>(radius, length, 4 * level, layers), blood};
  flow.set("inlet", fluid::Pressure{pulse});
  if (absorbing) {
    flow.set("outlet", fluid::Resistance{.value = theory.impedance(), .distal_pressure = base});
  } else {
    flow.set("outlet", fluid::Pressure{base + (inflation ? height : 0)});
  }

  solid::Shell wall{mesh::tube(radius, length, (matching ? 24 : 19) * level, matching ? layers : layers * 3 / 4 + 1),
                    tissue, section};
  wall.set("inlet", solid::Clamped{});
  wall.set("outlet", solid::Clamped{});
  if (base > 0) {
    coupling::prestress(wall, flow, {"wall"}, base);
  }

  driver::AnyModel model = coupling.bind(flow, wall, {{"wall"}}, schedule.step);
  tube::add_gauges(model, flow, wall, radius, length);
  run.march(schedule, model);

  const post::Table& history = run.history();
  run.result("mean_fluid_solves", post::mean(history, "fluid_solves", 0, HUGE_VAL));
  run.result("most_fluid_solves", std::ranges::max(history.column("fluid_solves")));
  if (inflation) {
    run.result("inflation", history.column("radial_displacement").back());
    run.result("thin_shell_inflation",
               height * radius * radius * (1 - tissue.poisson * tissue.poisson) / (tissue.young * section.thickness));
    return;
  }
  run.result("peak_displacement", std::ranges::max(history.column("radial_displacement")));
  run.result("moens_korteweg_speed", theory.wave_speed());
  if (const auto speed = tube::wave_speed(history, length, theory.wave_speed())) {
    run.result("wave_speed", *speed);
  }
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "pressure_wave",
       .title = "A pressure wave in an elastic tube",
       .description = "A pulse at the inlet runs along a tube whose wall is a shell, clamped at both ends.",
       .units = {.system = "cgs", .clinical = true}},
      argc, argv, [](driver::Program& program) {
        const bool bricks =
            program.parameters().choice("cells", "tetrahedra", {"tetrahedra", "hexahedra"}) == "hexahedra";
        bricks ? simulate<Hexahedron>(program) : simulate<Tetrahedron>(program);
      });
}
