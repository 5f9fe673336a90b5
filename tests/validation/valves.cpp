// Real valves and a rigid body, against experiments, a formula and another solver.
#include "coapt/formats.hpp"
#include "coapt/solid.hpp"
#include "support/data.hpp"
#include "support/programs.hpp"
#include "validation/figures.hpp"

namespace valve_validation {

using namespace coapt;
using support::Execution;
constexpr double mmHg = 1333.22;  // NOLINT(readability-identifier-naming): in dyn/cm²

TEST_CASE("settling_sphere against ten Cate") {
  for (const auto& [density, viscosity, measured] : {std::tuple{970, 0.373, 0.0370}, {960, 0.058, 0.1233}}) {
    const Execution run("settling_sphere",
                        {fmt::format("fluid.density={}", density), fmt::format("fluid.viscosity={}", viscosity)});
    REQUIRE(run.status() == 0);
    validation::near(fmt::format("largest speed at {} Pa s, m/s", viscosity), run.result("largest_speed"), measured,
                     0.05 * measured);
  }
}

TEST_CASE("mechanical_valve on its stops") {
  const Execution run("mechanical_valve", {});
  REQUIRE(run.status() == 0);
  for (const std::string column : {"angle", "second_angle"}) {
    for (const int beat : {0, 1}) {
      const auto angles = post::between(run.history(), column, 0.8 * beat + 0.1, 0.8 * beat + 0.7);
      validation::near(fmt::format("beat {}: greatest {}", beat + 1, column), std::ranges::max(angles), 80, 0.5);
      validation::near(fmt::format("beat {}: last {}", beat + 1, column), angles.back(), 25, 0.5);
    }
  }
  validation::near("leak, mL/s", run.result("leak_flow"), run.result("slit_flow"), 0.3 * run.result("slit_flow"));
}

TEST_CASE("mitral_valve, sound, diseased and mended") {
  std::map<std::string, double> fractions;
  std::map<std::string, double> drops;
  for (const std::string state : {"healthy", "flail", "tethered", "clipped"}) {
    const Execution run("mitral_valve", {"configuration=" + state});
    REQUIRE(run.status() == 0);
    fractions[state] = 100 * run.result("regurgitant_fraction");
    drops[state] = run.result("filling_pressure_drop") / mmHg;
    validation::at_most(state + ": crossings", run.result("crossings"), 0);
    validation::at_least(state + ": the ventricle's greatest pressure, mmHg",
                         std::ranges::max(run.history().column("cavity_pressure")) / mmHg, 120);
  }
  validation::at_most("healthy: regurgitant fraction, %", fractions["healthy"], 10);
  validation::at_least("flail: regurgitant fraction, %", fractions["flail"], 20);
  validation::at_least("tethered: regurgitant fraction, %", fractions["tethered"], 20);
  validation::at_most("clipped: regurgitant fraction, %", fractions["clipped"], fractions["flail"] / 2);
  validation::at_least("clipped: drop while filling, mmHg", drops["clipped"], drops["flail"]);
}

TEST_CASE("tricuspid_valve against Abaqus" * doctest::skip(!testing::test_data())) {
  const std::filesystem::path folder = testing::test_data().value_or("") / "trivalve";
  const Execution run("tricuspid_valve", {"file=" + (folder / "healthy.inp").string()});
  REQUIRE(run.status() == 0);
  std::vector<int> sources;
  const auto start = io::to_shell(io::read_abaqus(folder / "healthy.inp", {.trivalve = true}), &sources);
  const auto end = io::read_mesh(run.path("solid_000010.vtu")).points;
  const post::Table abaqus = io::read_csv(folder / "healthy_final_nodes.csv");
  Vec<2> squares = Vec<2>::Zero();
  for (int axis = 0; const char* name : {"ux_mm", "uy_mm", "uz_mm"}) {
    const std::vector<double> theirs = abaqus.column(name);
    for (int node = 0; node < start.mesh().node_count(); ++node) {
      const double ours = end[node][axis] - start.mesh().points()[node][axis];
      squares += Vec<2>{ours - theirs[sources[node]], theirs[sources[node]]}.cwiseAbs2();
    }
    ++axis;
  }
  validation::at_most("crossings", run.result("crossings"), 0);
  validation::at_most("the leaflets' displacements against Abaqus's, % (rms)", 100 * std::sqrt(squares[0] / squares[1]),
                      10);
}

}  // namespace valve_validation
