// The aortic valve on meshes that are far coarser than its first level.
#include <doctest/doctest.h>

#include "support/restarts.hpp"

namespace aortic_valve {

using support::Execution;

std::vector<std::string> coarse(std::vector<std::string> settings) {
  settings.insert(settings.end(), {"mesh.rings=4", "mesh.layers=11", "mesh.rows=9"});
  return settings;
}

TEST_CASE("the aortic valve opens, shuts at blood pressure and does not leak") {
  const Execution run("aortic_valve", coarse({"time.step=2e-3", "time.end=0.6"}));
  REQUIRE(run.status() == 0);
  CHECK(run.result("crossings") == 0);
  CHECK(run.result("geometric_orifice_area") > 2.5);
  CHECK((run.result("stroke_volume") > 100 && run.result("stroke_volume") < 150));
  CHECK(std::abs(run.result("leak_rate")) < 2);
  CHECK(run.history().column("pressure_drop").back() < -65 * 1333.0);
  CHECK((run.result("net_mean_pressure_drop") > 0 &&
         run.result("net_mean_pressure_drop") < run.result("mean_pressure_drop")));
  CHECK(run.bytes("report.html").find("Shut, ") != std::string::npos);
  CHECK(run.bytes("report.html").find("Greater membrane stress") != std::string::npos);
}

TEST_CASE("an elastic root widens by what enters it") {
  const Execution run("aortic_valve", coarse({"root.wall=elastic", "mesh.wall_around=24", "mesh.wall_along=9",
                                              "time.step=2e-3", "time.end=0.06"}));
  REQUIRE(run.status() == 0);
  const auto history = run.history();
  const auto volume = history.column("fluid_volume");
  const auto last = [&](const char* name) { return history.column(name).back(); };
  const double growth = (3 * volume[29] - 4 * volume[28] + volume[27]) / 4e-3;
  CHECK(volume[29] - volume[0] > 0.3);
  CHECK(std::abs(last("inflow") - last("outflow") - growth) < 0.01 * std::abs(growth));
  CHECK((last("valve_flow") > 100 && run.wrote("vessel.pvd")));
}

TEST_CASE("soft leaflets overlap only without contact") {
  const auto crossings = [](std::vector<std::string> settings) {
    settings.insert(settings.end(), {"load=astorino", "time.step=5e-3", "time.end=0.31"});
    const Execution run("aortic_valve", coarse(settings));
    REQUIRE(run.status() == 0);
    return run.result("crossings");
  };
  CHECK(crossings({"contact=false"}) > 0);
  CHECK(crossings({}) == 0);
}

TEST_CASE("the three loops part leaflets that a slight pressure pushes through each other") {
  const auto crossings = [](const std::string& contact) {
    const Execution run("aortic_valve",
                        {"scheme=partitioned", "coupling.tolerance=1e-4", "outlet.pressure=2e5", "drive=0.01",
                         "solid.c0=3e4", "solid.density=10", "root.opening=0.07", "time.step=5e-3", "time.end=0.015",
                         "mesh.rings=4", "mesh.layers=11", "mesh.rows=6", contact});
    REQUIRE(run.status() == 0);
    return run.result("crossings");
  };
  CHECK(crossings("contact=false") > 0);
  CHECK(crossings("contact_gap=0.02") == 0);
}

TEST_CASE("the aortic valve restarts exactly") {
  CHECK(support::resumes_exactly("aortic_valve", coarse({}), {0.003, 0.006}));
  CHECK(support::resumes_exactly("aortic_valve", coarse({"load=thesis", "scheme=partitioned"}), {0.003, 0.006}));
  CHECK(support::resumes_exactly("aortic_valve", coarse({"root.wall=elastic"}), {0.003, 0.006}));
}

TEST_CASE("the aortic valve refuses what it cannot use") {
  for (const auto& [setting, cause] : {std::pair{"root.free_edge=1", "must lie between"},
                                       {"solid.young=1e4", "solid.young"},
                                       {"root.young=1e7", "root.young"},
                                       {"contact=maybe", "true or false"},
                                       {"coupling.tolerance=1e-4", "the scheme is 'implicit'"},
                                       {"method=ale", "cannot run this valve"}}) {
    const Execution run("aortic_valve", {setting});
    CHECK(run.status() == 2);
    CHECK(run.errors().find(cause) != std::string::npos);
  }
}

}  // namespace aortic_valve
