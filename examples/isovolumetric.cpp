// A cavity between two resistive valves in a tube, whose pressure the ARIS model corrects (Thesis, 3.3.1). Units are
// CGS.
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "coapt/coapt.hpp"
#include "heart/phases.hpp"

using namespace coapt;

namespace {

/// The greatest relative difference from the cavity's pressure while both valves are shut, from five steps after they
/// did.
double mismatch(const post::Table& history, const std::string& column) {
  const auto pressure = history.column("cavity_pressure");
  const auto wanted = history.column(column);
  const auto shut = history.column("both_closed");
  double worst = 0;
  for (int row = 0, steps = 0; row < history.rows(); ++row) {
    steps = shut[row] > 0 ? steps + 1 : 0;
    worst = std::max(worst, steps >= 5 && wanted[row] != 0 ? std::abs(pressure[row] / wanted[row] - 1) : 0);
  }
  return worst;
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const int level = keys.integer("level", 1, {.low = 1, .high = 6});
  const std::string motion = keys.choice("motion", "not_iso", {"none", "iso", "not_iso"});
  const std::string correction = keys.choice("correction", "full", {"none", "partial", "full"});
  const double resistance = keys.number("resistance", 1e5, driver::positive);
  const double afterload = 1e5 * driver::read_drive(keys);
  const auto [density, viscosity] = driver::read_fluid(keys, {.density = 1.06, .viscosity = 0.04});
  const fluid::Options options{.tolerance = keys.number("solver.tolerance", 1e-8, {.low = 1e-13, .high = 1e-2})};
  const driver::Schedule schedule = driver::read_schedule(keys, {.step = 1e-3, .end = 0.2});
  const stepping::Bdf integrator = driver::read_bdf(keys, schedule.step);
  driver::Run run = program.start();

  Mesh<Tetrahedron> tube = mesh::pipe(1, 10, 4 * level, 25 * level);
  tube.tag("first", mesh::facets_between(tube, [](const Vec<3>& x) { return x.z() < 2; }));
  tube.tag("second", mesh::facets_between(tube, [](const Vec<3>& x) { return x.z() < 8; }));
  fluid::NavierStokes blood{tube, fluid::Newtonian{density, viscosity}, fluid::SupgPspg{}, options};
  blood.set("wall", fluid::NoSlip{});
  blood.set("outlet", fluid::TotalPressure{afterload});

  const auto target = [&](double t) { return afterload * phases::target(t); };
  const auto open_in = [](phases::Phase phase) { return [phase](double t) { return phases::at(t) == phase; }; };
  fluid::ResistiveValves<3> valves{
      .valves = {
          {.name = "in", .closed = {"first"}, .resistance = resistance, .schedule = open_in(phases::Phase::filling)},
          {.name = "out",
           .closed = {"second"},
           .resistance = resistance,
           .schedule = open_in(phases::Phase::ejection)}}};
  if (correction != "none") {
    valves.correction = correction == "full" ? fluid::Correction::full : fluid::Correction::partial;
    valves.target = target;
  }
  blood.set(valves);
  if (motion != "none") {
    const auto squeeze = [residual = motion == "iso" ? 0 : 0.1](const Vec<3>& x, double t) -> Vec<3> {
      const auto bell = [](double distance) { return std::exp(-std::pow(distance / 1.2, 2)); };
      return 0.06 * phases::swelling(t, residual) * std::max(0.0, bell(x.z() - 5) - bell(3)) * Vec<3>{x.x(), x.y(), 0};
    };
    blood.set(fluid::MeshMotion{squeeze}, fluid::OnTags{{"wall"}});
  }

  driver::AnyModel model = driver::drive(blood, integrator);
  model.columns = {"cavity_pressure", "target_pressure", "inflow", "both_closed", "estimated_pressure", "volume"};
  model.row = [&] {
    const fluid::ChamberState& cavity = blood.valves().cavity();
    return std::vector{cavity.pressure,           target(blood.time()), -post::outflow(blood, "inlet"),
                       cavity.sealed ? 1.0 : 0.0, cavity.estimate,      cavity.volume};
  };
  run.march(schedule, model);
  run.result("error_against_target", mismatch(run.history(), "target_pressure"));
  run.result("error_against_estimate", mismatch(run.history(), "estimated_pressure"));
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main({.name = "isovolumetric",
                       .title = "Isovolumetric phases",
                       .description = "A tube pumps between two resistive valves. While both are shut, its cavity has "
                                      "the estimated pressure, or with a correction the target.",
                       .units = {.system = "cgs", .clinical = true}},
                      argc, argv, simulate);
}
