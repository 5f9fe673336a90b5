// Pressure waves in elastic tubes, and in imaged vessels.
#include <doctest/doctest.h>

#include <fstream>
#include <numbers>

#include "cases/start.hpp"
#include "support/data.hpp"
#include "validation/figures.hpp"

namespace validation::walls {

using support::Execution;

Execution wave(std::vector<std::string> settings) {
  settings.emplace_back("output.every=1000");
  return {"pressure_wave", settings};
}

double difference(const Execution& one, const Execution& other, const std::string& column = "radial_displacement") {
  return coapt::post::relative_error(one.history(), other.history(), {column});
}

void print_cost(const std::string& name, const Execution& run) {
  REQUIRE_MESSAGE(run.status() == 0, run.errors());
  const auto solves = run.history().column("fluid_solves");
  fmt::print("  {:<40} {:.1f} fluid solves a step, {:g} at most; {:.0f} s\n", name,
             coapt::post::mean(run.history(), "fluid_solves", 0, HUGE_VAL), std::ranges::max(solves),
             run.summary().at("wall_seconds").get<double>());
}

TEST_CASE("compliant tube: accelerators") {
  const Execution newton = wave({});
  const Execution aitken = wave({"accelerator=aitken"});
  const Execution secants = wave({"accelerator=iqn_ils"});
  print_cost("aitken", aitken);
  print_cost("iqn_ils", secants);
  print_cost("added_mass without secants", wave({"secants.capacity=0"}));
  print_cost("added_mass", newton);
  at_most("aitken from added_mass", difference(aitken, newton), 1e-5);
  at_most("iqn_ils from added_mass", difference(secants, newton), 1e-5);
  at_most("most fluid solves in a step of added_mass", newton.result("most_fluid_solves"), 6);
  at_most("its fluid solves over Aitken's", newton.result("mean_fluid_solves") / aitken.result("mean_fluid_solves"),
          1.0 / 3);
  for (const char* change : {"time.integrator=bdf2", "wall=coarser", "solid.density=0.12", "tube.length=20"}) {
    const Execution run = wave({change});
    print_cost(fmt::format("added_mass, {}", change), run);
    at_most(fmt::format("steps taken in parts with {}", change), run.summary().at("warnings").count("retry"), 0);
  }
}

TEST_CASE("compliant tube: inflation, cells and wave speed") {
  for (const char* cells : {"cells=tetrahedra", "cells=hexahedra"}) {
    for (const char* level : {"level=1", "level=2"}) {
      const Execution run = wave({"case=inflation", cells, level});
      near(fmt::format("inflation over the thin shell's, {}, {}", cells, level),
           run.result("inflation") / run.result("thin_shell_inflation"), 1, 0.01);
    }
  }
  const Execution tetrahedra = wave({});
  const Execution hexahedra = wave({"cells=hexahedra"});
  for (const char* column : {"upstream_displacement", "radial_displacement", "downstream_displacement"}) {
    at_most(fmt::format("hexahedra from tetrahedra: {}", column), difference(hexahedra, tetrahedra, column), 0.03);
  }
  // At level 1 the layer that the wall drags along is several times the viscous one, and slows the wave by 3 % more.
  const Execution slow =
      wave({"level=2", "tube.length=20", "pulse.shape=smooth", "pulse.duration=0.03", "outlet=absorbing",
            "time.integrator=bdf2", "time.step=4e-4", "time.end=0.036", "drive=0.1", "coupling.tolerance=1e-4"});
  near("a long wave's speed over Moens and Korteweg's", slow.result("wave_speed") / slow.result("moens_korteweg_speed"),
       1, 0.05);
}

TEST_CASE("prestress: a tube") {
  constexpr double imaged = 106658;
  const auto swelling = [&](const std::string& thickness) {
    const Execution run = wave({"case=inflation", "level=2", fmt::format("solid.prestress={}", imaged), thickness});
    REQUIRE_MESSAGE(run.status() == 0, run.errors());
    return run.result("inflation") / run.result("thin_shell_inflation");
  };
  near("swelling above 80 mmHg over the thin shell's", swelling("solid.thickness=0.1"), 1, 0.02);
  near("the same for a wall half as thick", swelling("solid.thickness=0.05"), 1, 0.02);
  const auto speed = [](double prestress) {
    const Execution run =
        wave({"tube.length=20", "pulse.shape=smooth", "pulse.duration=0.03", "outlet=absorbing", "time.integrator=bdf2",
              "time.step=4e-4", "time.end=0.036", "drive=0.1", fmt::format("solid.prestress={}", prestress)});
    REQUIRE_MESSAGE(run.status() == 0, run.errors());
    return run.result("wave_speed");
  };
  // The wall is free to shorten under the wave, against which the pressure on its widening part pulls.
  const auto hoop_stiffness = [](double pressure) {
    constexpr double poisson = 0.3;
    constexpr double stiffness = 3e6 * 0.1 / (1 - poisson * poisson);
    const double tension = pressure * 0.5;
    return stiffness - std::pow(poisson * stiffness - tension, 2) / (stiffness + poisson * tension);
  };
  near("a long wave's speed at 80 mmHg over that at none", speed(imaged) / speed(0),
       std::sqrt(hoop_stiffness(imaged) / hoop_stiffness(0)), 0.005);
}

TEST_CASE("prestress: a carotid" * doctest::skip(!coapt::testing::test_data())) {
  const coapt::testing::Scratch scratch;
  const auto surface = coapt::testing::test_data().value_or("") / "anatomy/carotid_bifurcation_gmsh_open_binary.stl";
  REQUIRE(support::Process("coapt", {"mesh", "vessel", surface, "--out", scratch / "vessel"}, scratch).wait() == 0);
  const auto meshes = nlohmann::json::parse(std::ifstream(scratch / "vessel/mesh.json"));
  const double radius = 100 * std::sqrt(meshes.at("ends").at(0).at("area").get<double>() / std::numbers::pi);  // cm
  const auto moved = [&](const std::string& inlet) {
    const Execution run("coapt",
                        {"output.every=1000", "time.step=0.02", "time.end=0.6", "solid.prestress=80 mmHg",
                         "fluid.boundaries.inlet.value=" + inlet, "fluid.boundaries.outlet_1.distal_pressure=80 mmHg",
                         "fluid.boundaries.outlet_2.distal_pressure=80 mmHg"},
                        {"run", scratch / "vessel/case.json"});
    print_cost("with the inlet at " + inlet, run);
    return std::ranges::max(run.history().column("max_displacement")) / radius;
  };
  at_most("greatest displacement at 80 mmHg over the inlet's radius", moved("80 mmHg"), 0.01);
  figure("the same after a jolt of 0.2 mmHg", moved("80.2 mmHg"));
}

TEST_CASE("anatomy: compliant vessels" * doctest::skip(!coapt::testing::test_data())) {
  for (const char* name : {"carotid_bifurcation_gmsh_open_binary.stl", "carotid_bifurcation_sphinxsys_closed_ascii.stl",
                           "cerebral_aneurysm_gmsh_open_binary.stl"}) {
    const coapt::testing::Scratch scratch;
    const std::string surface = (coapt::testing::test_data().value_or("") / "anatomy" / name).string();
    REQUIRE(support::Process("coapt", {"mesh", "vessel", surface, "--out", scratch / "vessel"}, scratch).wait() == 0);
    const Execution run("coapt", {"output.every=1000", "time.end=0.025"}, {"run", scratch / "vessel/case.json"});
    print_cost(name, run);
    at_most("most fluid solves in a step", std::ranges::max(run.history().column("fluid_solves")), 12);
    at_most("net outflow and swelling over the greatest inflow", run.result("flux_imbalance"), 1e-3);
    at_least("peak pressure at the first outlet over the pulse's",
             std::ranges::max(run.history().column("pressure_outlet_1")) / 1e4, 0.1);
  }
}

}  // namespace validation::walls
