// An idealised left heart that a lumped circulation drives or answers to, with resistive valves or an elastic one.
// Units are CGS.
#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "coapt/coapt.hpp"
#include "heart/history.hpp"
#include "heart/study.hpp"

using namespace coapt;

namespace {

/// The mesh keeps its shape around the valves.
auto lifting(const Mesh<Tetrahedron>& mesh, const heart::LeftHeart& anatomy, const fluid::ResistiveValves<3>& valves) {
  std::vector<std::string> surfaces;
  for (const auto& valve : valves.valves) {
    surfaces.insert(surfaces.end(), valve.closed.begin(), valve.closed.end());
    surfaces.insert(surfaces.end(), valve.open.begin(), valve.open.end());
  }
  return fluid::Stiffened{fluid::Elastic{}, fluid::stiffer_near(mesh, surfaces, 0.3 * anatomy.scale())};
}

/// The mesh is the heart at the start of the beat. Its wall gets going smoothly, since the blood starts at rest.
auto motion(const Mesh<Tetrahedron>& mesh, const heart::LeftHeart& anatomy, const heart::Beat& beat, double period) {
  const auto change = [beat, period](double t) {
    return stepping::ramp(15 * t / period) * (beat.volume(t) - beat.volume(0));
  };
  return fluid::MeshMotion{fluid::with_volume(mesh, {"ventricle"}, heart::Filling{anatomy}, change)};
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const std::string kind = keys.choice("model", "aris", {"ris", "aris", "fsi"});
  const bool elastic = kind == "fsi";
  const bool closed = keys.choice("loop", "open", {"open", "closed"}) == "closed";
  const heart::LeftHeart anatomy = cardiac::read_heart(keys, elastic);
  const double size = cardiac::read_size(keys, anatomy);
  const heart::Circulation circulation = cardiac::read_circulation(keys);
  fluid::ResistiveValves<3> valves = cardiac::read_valves(keys, anatomy, kind);
  const auto [density, viscosity] = driver::read_fluid(keys, {.density = 1.06, .viscosity = 0.04});
  const fluid::Options options = driver::read_flow_options(keys, {.tolerance = elastic ? 1e-5 : 1e-6});
  const driver::Schedule schedule =
      driver::read_schedule(keys, {.step = 1e-3, .end = (elastic ? 1.4 : 1) * circulation.period});
  const auto prosthesis = elastic ? std::optional(cardiac::read_prosthesis(keys)) : std::nullopt;
  const auto coupling = elastic ? std::optional(driver::ImmersedCoupling(keys)) : std::nullopt;
  const stepping::Bdf integrator = elastic ? stepping::Bdf{schedule.step, 2} : driver::read_bdf(keys, schedule.step);
  require(!coupling || coupling->method() == "sealed" || coupling->method() == "fd" || coupling->method() == "fd_stab",
          "'method' must be sealed, fd or fd_stab, which can follow a moving wall");
  auto others = driver::read_other_runs(keys);
  const heart::Beat beat(circulation);
  const auto loop = closed ? std::optional(heart::ClosedLoop(circulation)) : std::nullopt;
  cardiac::Blood blood{heart::left_heart(anatomy, size), fluid::CarreauYasuda{density, viscosity, viscosity},
                       fluid::SupgPspg{}, options};
  driver::Run run = program.start();
  run.show_beside(std::move(others));

  blood.set("wall", fluid::NoSlip{});
  blood.set("ventricle", fluid::NoSlip{});
  if (auto& leak = valves.valves[0].leak) {
    leak->centre = heart::mitral_centre(anatomy, blood.reference_mesh());
    if (kind == "aris" && !closed) {
      run.warn("leak", "the leak keeps the ventricle from being sealed, so there is no pressure for aris to correct");
    }
  } else if (kind == "aris" && !closed) {  // a ventricle with an elastance has its own pressure
    valves.correction = fluid::Correction::full;
    valves.target = beat.ventricular_pressure;
  }
  blood.set(valves);
  const auto& mesh = blood.reference_mesh();
  std::optional<fluid::ElastanceWall<Tetrahedron>> wall;
  if (loop) {
    blood.set(loop->around("inlet", "outlet"));
    blood.add(wall.emplace(blood, fluid::OnTags{{"ventricle"}}, heart::Filling{anatomy}, loop->ventricle()),
              lifting(mesh, anatomy, valves));
  } else {
    blood.set("inlet", fluid::TotalPressure{beat.atrial_pressure});
    blood.set("outlet", fluid::Pressure{beat.aortic_pressure});
    blood.set(motion(mesh, anatomy, beat, circulation.period), {{"ventricle"}}, lifting(mesh, anatomy, valves));
  }

  driver::AnyModel model = driver::drive(blood, integrator);
  std::optional<cardiac::Leaflet> leaflet;
  if (prosthesis && coupling) {
    leaflet.emplace(heart::monoleaflet(anatomy, 0.55 * size), prosthesis->tissue, prosthesis->section);
    leaflet->set("stent", solid::Clamped{});
    leaflet->add(contact::Barrier{.gap = prosthesis->gap});
    model = coupling->bind(blood, *leaflet, schedule.step).model;
  }
  cardiac::History history(blood, leaflet ? &*leaflet : nullptr, wall ? &*wall : nullptr, anatomy, beat,
                           circulation.period);
  run.march(schedule, history.of(model));
  history.report(run);
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "left_heart",
       .title = "Left heart",
       .description = "An idealised atrium, ventricle and aortic root. The figures are of the last beat. Residence "
                      "times run from the mitral annulus to the outlet, for particles that start in the first filling.",
       .units = {.system = "cgs", .clinical = true}},
      argc, argv, simulate);
}
