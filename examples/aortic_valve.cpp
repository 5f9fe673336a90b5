// Three leaflets in an aortic root, which the blood opens and shuts. Units are CGS.
#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "aortic/study.hpp"
#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const bool elastic = keys.choice("root.wall", "rigid", {"rigid", "elastic"}) == "elastic";
  const aortic::Resolution resolution = aortic::read_resolution(keys, elastic);
  const aortic::Load load = aortic::read_load(keys, elastic);
  const mesh::AorticRoot root = aortic::read_root(keys, load.root);
  const driver::ImmersedCoupling coupling(keys);
  require(!coupling.fitted() && coupling.method() != "nxfem",
          "'method' = {} cannot run this valve; choose sealed, fd, fd_stab or fd_p0", coupling.method());
  require(!elastic || coupling.method() == "sealed", "an elastic root needs 'method' = sealed");
  const bool touches = keys.flag("contact", true);
  const double gap = touches ? keys.number("contact_gap", load.gap, driver::positive) : 0;
  const bool dual = touches && coupling.partitioned() && !elastic &&
                    keys.choice("contact_solver", "dual", {"dual", "barrier"}) == "dual";
  const double friction = touches && !dual ? keys.number("contact_friction", 0, driver::non_negative) : 0;
  const auto [density, viscosity] = driver::read_fluid(keys, {.density = 1, .viscosity = 0.03});
  const fluid::Options options = driver::read_flow_options(keys, {.tolerance = 1e-5});
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = 1e-3, .end = load.end});
  solid::Shell valve{mesh::aortic_leaflets(root, resolution.rows), load.tissue, load.section};
  auto wall = elastic ? std::optional(aortic::read_wall(keys, root, resolution)) : std::nullopt;
  driver::Run run = program.start();

  fluid::NavierStokes blood{mesh::aortic_root(root, resolution.rings, resolution.layers),
                            fluid::CarreauYasuda{density, viscosity, viscosity}, fluid::SupgPspg{}, options};
  blood.set("wall", fluid::NoSlip{});
  blood.set("inlet", fluid::TotalPressure{load.inlet});  // the ventricle is a reservoir
  if (load.outlet) {
    blood.set("outlet", *load.outlet);
  }
  if (touches && !dual) {
    valve.add(contact::Barrier{.gap = gap, .friction = friction});
  }
  coupling::System heart = coupling.system(
      blood, schedule.step, dual ? coupling::dual_contact(valve, {.gap = gap}) : coupling::Responder<3>{});
  driver::AnyModel model = driver::drive(heart);
  if (wall) {
    coupling::prestress(*wall, blood, {"wall"}, load.afterload);
    valve.set("attachment", solid::AttachedTo{*wall});
    heart.add(*wall, interfaces::Boundary{"wall"});
    model.vessel = [&] { return post::snapshot(*wall); };
  } else {
    valve.set("attachment", solid::Clamped{});
  }
  coupling.immerse(heart, blood, valve);
  model.solid = [&] { return post::snapshot(valve, driver::face_fields(heart)); };

  const driver::ValveGauge gauge{.inlet = "inlet", .outlet = "outlet", .axis = Vec<3>::UnitZ()};
  model.columns = {"outflow",        "pressure_drop", "orifice_area",      "min_gap",
                   "leaflet_stress", "crossings",     "upstream_pressure", "downstream_pressure"};
  if (wall) {
    model.columns.insert(model.columns.end(), {"valve_flow", "fluid_volume", "inflow", "wall_displacement"});
  }
  model.row = [&] {
    std::vector<double> row = gauge.read(blood, blood.pressure(), valve);
    const auto crossings = mesh::crossings<3>(solid::positions(valve), valve.mesh().cells()).size();
    row.insert(row.begin() + 3, crossings > 0 ? 0 : contact::least_gap(valve));
    row.push_back(static_cast<double>(crossings));
    std::ranges::copy(gauge.read_taps(blood.mesh(), blood.pressure()), std::back_inserter(row));
    if (wall) {
      row.insert(row.end(),
                 {heart.valve_flows("outlet").sum(), fem::enclosed_volume(blood.mesh(), blood.mesh().boundary()),
                  -post::outflow(blood, "inlet"), wall->displacement().colwise().norm().maxCoeff()});
    }
    return row;
  };
  run.march(schedule, model);

  gauge.report(run, blood, valve, load.period);
  for (const auto& [name, value] : run.results()) {
    if (name.ends_with("pressure_drop")) {
      run.result(name + "_mmHg", value / aortic::mmHg);
    }
  }
  run.result("least_gap", std::ranges::min(run.history().column("min_gap")));
  run.result("crossings", std::ranges::max(run.history().column("crossings")));
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "aortic_valve",
       .title = "Aortic valve",
       .description =
           "Blood opens and shuts three leaflets in a root with three sinuses. The figures are of the last whole beat.",
       .units = {.system = "cgs", .clinical = true}},
      argc, argv, simulate);
}
