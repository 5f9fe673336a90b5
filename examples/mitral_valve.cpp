// A mitral valve on its chordae in the beating left heart: sound, diseased or mended. Units are CGS.
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "coapt/coapt.hpp"
#include "heart/study.hpp"

using namespace coapt;

namespace {

constexpr double mmHg = 1333.22;  // NOLINT(readability-identifier-naming): in dyn/cm²

/// Of the last beat. The drop is averaged while the valve passes a tenth of its greatest flow or more.
void report(driver::Run& run, double from, double step) {
  const auto column = [&](const char* name) { return post::between(run.history(), name, from + step / 2, HUGE_VAL); };
  const auto flows = column("mitral_flow");
  const auto drops = column("pressure_drop");
  const double greatest = std::ranges::max(flows);
  Vec<2> volumes = Vec<2>::Zero();
  Vec<2> filling = Vec<2>::Zero();
  for (std::size_t k = 0; k < flows.size(); ++k) {
    volumes[flows[k] > 0 ? 0 : 1] += step * std::abs(flows[k]);
    filling += (flows[k] >= greatest / 10 ? 1 : 0) * Vec<2>{drops[k], 1};
  }
  run.result("forward_volume", volumes[0]);
  run.result("regurgitant_volume", volumes[1]);
  run.result("regurgitant_fraction", volumes[1] / volumes[0]);
  run.result("filling_pressure_drop", filling[0] / filling[1]);
  run.result("greatest_coaptation_area", std::ranges::max(column("coaptation_area")));
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const std::string state = keys.choice("configuration", "healthy", {"healthy", "flail", "tethered", "clipped"});
  const heart::LeftHeart anatomy;
  const double size = cardiac::read_size(keys, anatomy);
  const heart::Circulation circulation = cardiac::read_circulation(keys);
  const double systolic = keys.number("pressure", 120 * mmHg, driver::positive);
  const solid::LeeSacks tissue{.c0 = keys.number("solid.c0", 2e5, driver::positive),
                               .c1 = keys.number("solid.c1", 5e4, driver::non_negative),
                               .c2 = keys.number("solid.c2", 60, driver::non_negative)};
  const solid::Section section = driver::read_section(keys, {.thickness = 0.08, .density = 1.1});
  const double friction = keys.number("contact.friction", 0, driver::non_negative);
  const bool torn = state == "flail" || state == "clipped";
  const double ruptured = torn ? keys.number("lesion.rupture", 0.35, {.low = 0, .high = 1}) : 0;
  const double pull = state == "tethered" ? keys.number("lesion.tethering", 0.75, {.low = 0, .high = 2}) : 0;
  const double clip = state == "clipped" ? keys.number("clip.width", 0.15, {.low = 0.01, .high = 0.5}) : 0;
  const fluid::Newtonian liquid = driver::read_fluid(keys, {.density = 1.06, .viscosity = 0.04});
  const fluid::Options options = driver::read_flow_options(keys, {.tolerance = 1e-5});
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = 1e-3, .end = circulation.period});
  const heart::MitralValve valve(anatomy, 0.55 * size);
  const heart::Beat beat(circulation);
  fluid::NavierStokes blood{heart::left_heart(anatomy, size), liquid, fluid::SupgPspg{}, options};
  driver::Run run = program.start();

  // The wall follows the circulation's volume, and the aorta its pressure, scaled to the systolic one.
  const auto& chambers = blood.reference_mesh();
  const double period = circulation.period;
  const auto start = [period](double t) { return stepping::ramp(15 * t / period); };
  const auto wall = fluid::with_volume(chambers, {"ventricle", "wall"}, heart::AnnularFilling{anatomy},
                                       [&](double t) { return start(t) * (beat.volume(t) - beat.volume(0)); });
  const double gain = systolic / cardiac::peak_of(beat.aortic_pressure, period);
  blood.set("wall", fluid::NoSlip{});
  blood.set("ventricle", fluid::NoSlip{});
  blood.set(fluid::ResistiveValves<3>{
      .valves = {{.name = "aortic", .closed = {"aortic_closed"}, .resistance = 1e7, .refractory = 0.02}}});
  blood.set("inlet", fluid::TotalPressure{beat.atrial_pressure});
  blood.set("outlet", fluid::Pressure{[&](double t) { return gain * beat.aortic_pressure(t); }});
  blood.set(fluid::MeshMotion{wall}, {{"ventricle", "wall"}});

  // The papillary muscles follow the wall inward, and shorten so as to keep their depth. Tethering draws them away.
  const auto muscles = [&](const Vec<3>& x, double t) -> Vec<3> {
    const Vec<3> away{-0.4, std::copysign(0.4, x.y()), -1};
    return wall(x, t).cwiseProduct(Vec<3>{1, 1, 0}) + pull * start(t / 2) * away.normalized();
  };
  const solid::Chord chord{.law = solid::ExponentialChord{.scale = 2e6, .rate = 50}, .area = 0.005};
  solid::Shell leaflets{valve.leaflets(), tissue, section};
  leaflets.set("annulus", solid::AttachedTo{blood}, solid::Joint::hinged);
  leaflets.add(contact::Barrier{.friction = friction, .pressure = 2 * systolic});
  leaflets.add(valve.chordae(chord, muscles, ruptured));
  const solid::Chord arm{.law = solid::LinearChord{1e7}, .area = 0.005};
  for (const auto& ends : valve.grasp(clip)) {
    leaflets.add(solid::Suture<3>{.ends = ends, .thread = arm, .length = section.thickness, .tightening = period / 10});
  }
  coupling::System system{blood, stepping::Bdf2{schedule.step}};
  system.add(leaflets);

  driver::AnyModel model = driver::drive(system);
  model.solid = [&] { return post::snapshot(leaflets, driver::face_fields(system)); };
  model.chordae = [&] { return post::snapshot(leaflets.chords(system.time())); };
  model.columns = {"mitral_flow", "pressure_drop",   "min_gap",  "cavity_pressure",
                   "aortic_flow", "coaptation_area", "crossings"};
  model.row = [&] {
    const double cavity = post::mean_on(blood.mesh(), "ventricle", blood.pressure());
    const auto crossings = mesh::crossings<3>(solid::positions(leaflets), leaflets.mesh().cells()).size();
    return std::vector{
        system.valve_flows("ventricle").sum(), post::mean_on(blood.mesh(), "inlet", blood.pressure()) - cavity,
        contact::least_gap(leaflets),          cavity,
        blood.valves()["aortic"].flow,         contact::coaptation_area(leaflets),
        static_cast<double>(crossings)};
  };
  run.march(schedule, model);

  if (system.time() > period - schedule.step / 2) {
    report(run, system.time() - period, schedule.step);
  }
  run.result("crossings", std::ranges::max(run.history().column("crossings")));
  run.show({0.35 * period, 0.78 * period});
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "mitral_valve",
       .title = "Mitral valve",
       .description = "Two leaflets on branching chordae, in a left heart whose wall and annulus move. mitral_flow is "
                      "forward and relative to the valve, and pressure_drop is from the atrium to the ventricle.",
       .units = {.system = "cgs", .clinical = true}},
      argc, argv, simulate);
}
