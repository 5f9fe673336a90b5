// A tricuspid valve with chordae from an Abaqus input of the Texas TriValve family (Mathur et al. 2022), which a
// pressure shuts with no fluid around it. Units are the file's.
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "coapt/contact.hpp"
#include "coapt/driver.hpp"
#include "coapt/formats.hpp"
#include "coapt/post.hpp"

using namespace coapt;

namespace {

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const std::string file = keys.text("file", "", "the path of an Abaqus input");
  const double tolerance = keys.number("time.tolerance", solid::Relaxation{}.tolerance, {.low = 1e-10, .high = 0.1});
  const double drive = driver::read_drive(keys);
  io::AbaqusModel input = file.empty() ? io::AbaqusModel{.end = 1} : io::read_abaqus(file, {.trivalve = true});
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = input.end / 10, .end = input.end}, 1);
  driver::Run run = program.start();

  require(!file.empty(), "give your copy of a Texas TriValve input as --set file=PATH");
  for (auto& pressure : input.pressures) {
    std::ranges::for_each(pressure.value, [&](auto& term) { term.second *= drive; });
  }
  auto valve = io::to_shell(input);

  driver::AnyModel model = driver::quasi_statics(valve, schedule, {.tolerance = tolerance});
  model.chordae = [&] { return post::snapshot(valve.chords(model.time())); };
  model.columns = {"mean_displacement", "rms_displacement", "coaptation_area", "crossings"};
  model.row = [&] {
    const Nodal<1> moved = valve.displacement().colwise().norm();
    const auto crossings = mesh::crossings<3>(solid::positions(valve), valve.mesh().cells()).size();
    return std::vector{moved.mean(), std::sqrt(moved.cwiseAbs2().mean()), contact::coaptation_area(valve),
                       static_cast<double>(crossings)};
  };
  run.march(schedule, model);

  for (const char* name : {"mean_displacement", "rms_displacement", "coaptation_area"}) {
    run.result(name, run.history().column(name).back());
  }
  run.result("crossings", std::ranges::max(run.history().column("crossings")));
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "tricuspid_valve",
                       .title = "Tricuspid valve",
                       .description = "Three leaflets on chordae are shut without inertia. Displacements are those of "
                                      "the leaflets' nodes. Only the last state is in full balance.",
                       .units = {.system = "any"}},
                      argc, argv, simulate);
}
