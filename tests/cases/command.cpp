// The `coapt` command on its templates, and on case files with mistakes in them.
#include <doctest/doctest.h>

#include "cases/start.hpp"
#include "coapt/formats.hpp"
#include "coapt/mesh/editing/slit.hpp"
#include "coapt/mesh/grids.hpp"
#include "support/approx.hpp"

namespace {

using coapt::testing::has_text;
using support::Start;

TEST_CASE("the artery balances its flows, writes every output and restarts exactly") {
  const Start artery("artery");
  const std::vector<std::string> settings{"output.wall_shear.from=0.02", "output.particles.from=0",
                                          "output.residence_time=true", "output.vorticity=true"};
  CHECK(support::resumes_exactly("coapt", settings, {0.032, 0.096}, artery.words()));
  auto longer = settings;
  longer.insert(longer.end(), {"time.end=0.16", "output.every=10", "title=<b>\"A\" & B"});
  const auto run = artery.run(longer);
  REQUIRE(run.status() == 0);
  CHECK(run.result("flux_imbalance") < 1e-3);
  CHECK(run.history().column("outflow_inlet").back() == approx(-8));
  CHECK(coapt::io::read_csv(run.path("particles.csv")).rows() == 216);
  CHECK((run.wrote("paths.vtu") && has_text(run.last_frames(), "tawss") &&
         has_text(run.last_frames(), "residence_time")));
  for (const char* part : {"&lt;b&gt;", "A slice through", "Wall shear stress, averaged"}) {
    CHECK(has_text(run.bytes("report.html"), part));
  }
}

TEST_CASE("the steady channel's walls bear what its pressure gives") {
  const auto history = Start("channel").run({}).history();
  const auto last = [&](const char* name) { return history.column(name).back(); };
  CHECK(last("force_x_walls") == approx(1e-3 * (last("pressure_inlet") - last("pressure_outlet"))).epsilon(0.01));
  CHECK(last("power") == approx(last("dissipation")).epsilon(0.01));
}

TEST_CASE("the leaflet's case file gives the numbers of open_valve") {
  const auto own = Start("leaflet").run({"time.end=0.2", "fluid.boundaries.right.developed=false"}).history();
  const auto program = support::Execution("open_valve", {"time.end=0.2"}).history();
  CHECK(own.column("displacement_x_tip").back() == approx(program.column("dx").back()).epsilon(1e-4));
}

TEST_CASE("a valve in its root gives an engineer's figures") {
  const auto run = Start("aortic").run({"time.end=0.004"});
  REQUIRE(run.status() == 0);
  CHECK(run.summary().at("sizes").at("sealed_regions") == 1);
  CHECK(run.result("geometric_orifice_area") == approx(0.2).epsilon(0.1));
  CHECK(run.result("net_mean_pressure_drop") < run.result("mean_pressure_drop"));
  CHECK(!run.summary().at("results").contains("stroke_volume"));
  CHECK(has_text(Start("aortic").refusal({"output.valve.outlet=inlet"}), "the same tag"));
}

TEST_CASE("a flap in 3D bends with the flow, and restarts exactly") {
  const Start flap("flap");
  CHECK(support::resumes_exactly("coapt", {"time.step=0.04"}, {0.04, 0.12}, flap.words()));
  const auto run = flap.run({"time.step=0.04", "time.end=0.12"});
  CHECK(run.history().column("displacement_x_tip").back() > 0.05);
  CHECK(run.result("flux_imbalance") < 1e-3);
}

TEST_CASE("a pressure bends a plate as the theory has it, under every integrator") {
  const Start start("flap");
  start.scratch.put("case/case.json", R"({"solid": {"mesh": "flap.msh", "thickness": 0.01, "density": 1,
      "material": {"model": "saint_venant_kirchhoff", "young": 1.2e7, "poisson": 0},
      "boundaries": {"bottom": {"type": "clamped"}}, "pressure": {"value": 0.01, "from": [9, 0, 0]}},
      "output": {"solid_probes": {"tip": [1, 0.6, 0.5]}}})");
  const double exact = -0.01 * std::pow(0.6, 4) / 8;
  CHECK(start.run({"time.integrator=steady"}).history().column("displacement_x_tip").back() ==
        approx(exact).epsilon(0.005));
  for (const std::string name : {"bdf2", "midpoint", "generalized_alpha"}) {  // a sudden load swings it twice as far
    const auto run = start.run({"time.integrator=" + name, "time.step=2e-3", "time.end=0.04", "output.every=100"});
    CHECK(std::ranges::min(run.history().column("displacement_x_tip")) == approx(2 * exact).epsilon(0.05));
    CHECK(
        support::resumes_exactly("coapt", {"time.integrator=" + name, "time.step=2e-3"}, {4e-3, 8e-3}, start.words()));
  }
}

TEST_CASE("a case and its table read alike however they were saved") {
  const Start artery("artery");
  const std::vector<std::string> settings{"time.end=0.016"};
  const auto clean = artery.run(settings).history();
  artery.scratch.put("case/case.json",
                     "\xEF\xBB\xBF/* a note */ // another\r\n" + coapt::io::detail::read_text(artery.file()));
  std::string table =
      "\xEF\xBB\xBF"
      "D\u00e9bit;\r\n\r\nt (s);Q (L/min)\r\n";
  const auto numbers = coapt::io::read_csv(artery.file("inflow.csv")).array();
  for (std::size_t row = 0; row < numbers.shape(0); ++row) {
    table += fmt::format("{};{}\r\n", numbers(row, 0) / 1000, numbers(row, 1) * 0.06);
  }
  std::ranges::replace(table, '.', ',');
  artery.scratch.put("case/inflow.csv", table);
  CHECK(support::difference(artery.run(settings).history(), clean, [](const auto& /*name*/) { return 1; }) < 1e-4);
}

TEST_CASE("a mistake in a case is named before anything runs") {
  const Start artery("artery");
  CHECK(artery.refusal({}).empty());
  for (const auto& [setting, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"fluid.viscosity=3 Pa", "'3 Pa' is in kg m^-1 s^-2, but this needs kg m^-1 s^-1"},
           {"fluid.density=-1", "'fluid.density' (from --set) must be a finite number > 0"},
           {"output.vortisity=true", "the nearest is 'output.vorticity'"},
           {"output.particle.on=inlet", "the nearest is 'output.particles.on'"},
           {"fluid.boundaries.wall.tag=wal", "unknown tag 'wal'"},
           {"fluid.boundaries.wall.where=x>0", "have no condition"},
           {"fluid.boundaries.wall.value=1", "unknown key 'fluid.boundaries.wall.value'"},
           {"fluid.boundaries.inlet.value=x*t", "can depend only on: t"},
           {"fluid.boundaries.inlet.value=1/(t-t)", "not finite"},
           {"fluid.boundaries.inlet.value.scale=L/min", "not that of the column"},
           {"fluid.boundaries.inlet.value.time_scale=0.001", "not that of the column"},
           {"fluid.boundaries.inlet.value=2 sin(t)", "a product needs its *"},
           {"fluid.boundaries.inlet.value.table=none.csv", "a relative path starts at the case file"},
           {"output.probes.centre=[0,0,9]", "lies outside the fluid"},
           {"output.probes.centre=[0,0]", "a list of 3"},
           {"output.probes.inlet=[0,0,1]", "two columns are named"},
           {"method=ale", "both a fluid and a solid"},
           {"format=2", "reads up to 1"},
           {"time={}", "needs the key 'time.step'"}}) {
    const std::string said = artery.refusal({setting});
    CHECK_MESSAGE(has_text(said, cause), setting << ": " << said);
  }
  CHECK_FALSE(artery.run({"output.vortisity=true"}).wrote("summary.json"));
  CHECK(has_text(Start("flap").refusal({"method=nxfem"}), "cannot take a fluid of the cell type tetrahedron"));
  CHECK(has_text(Start("flap").refusal({"fluid.mesh=flap.msh"}), "is a surface"));
  CHECK(has_text(Start("valve").refusal({"solid.pressure={\"value\": 1}"}), "towards"));
  artery.scratch.put("case/case.json", "{\"fluid\": " + std::string(100000, '['));
  CHECK(has_text(artery.refusal({}), "32 deep"));
  CHECK(artery.command({"new", "artery", artery.file("")}) == 2);
}

TEST_CASE("the unit in a table's header is used, or else asked for") {
  const Start artery("artery");
  for (const char* header : {"t/ms,Q/(L/min)", "ms,L/min", "time_ms,Q (mean) (L/min)", "t,Q\nmilliseconds,L/min"}) {
    artery.scratch.put("case/inflow.csv", std::string(header) + "\n0,0.6\n400,1.2\n800,0.6\n");
    CHECK(artery.refusal({}).empty());
    CHECK_MESSAGE(has_text(coapt::io::detail::read_text(artery.scratch / "output"),
                           "from 10 to 20 in the case's units, repeating every 0.8 s"),
                  header);
  }
  artery.scratch.put("case/inflow.csv", "t,Q [pints]\n0,1\n1,1\n");
  CHECK(has_text(artery.refusal({}), "'pints' in the column 'Q [pints]' is not a unit"));
}

TEST_CASE("a steady flow carries particles at its full speed") {
  const auto run = Start("channel").run({"fluid.viscosity=4 cP", "output.particles.points=[0,5e-4]"});
  CHECK(run.result("mean_transit_time") == approx(10.0 / 15).epsilon(0.01));
}

TEST_CASE("a surface embedded in the fluid's file is a wall that holds, or a structure for ale") {
  const Start start("leaflet");
  auto grid = coapt::mesh::rectangle<coapt::Triangle>({0, 0}, {4, 1}, {32, 8});
  grid.tag("mid", coapt::mesh::facets_between(grid, [](const coapt::Vec<2>& x) { return x.x() < 2; }));
  coapt::io::write_mesh(start.file("channel.msh"), coapt::io::mesh_data(grid));
  std::vector<std::string> settings{R"(fluid.boundaries.left={"type": "pressure", "value": 100, "backflow": 0})",
                                    "time.end=0.03"};
  auto fitted = settings;
  fitted.insert(fitted.end(), {"method=ale", R"(solid.mesh={"file": "channel.msh", "part": "mid"})", "output={}",
                               R"(solid.boundaries={"ends": {"tag": "*", "type": "clamped"}})"});
  CHECK(start.run(fitted).history().column("max_displacement").back() > 1e-4);
  start.scratch.put("case/case.json",
                    R"({"time.step": 0.01, "output.wall_shear": true, "fluid": {"mesh": "channel.msh", "density": 1,
      "viscosity": 1, "boundaries": {"mid.type": "no_slip", "right": {"type": "pressure", "value": 0}, "rest": {"tag": "*", "type": "no_slip"}}}})");
  CHECK(std::abs(start.run(settings).history().column("outflow_right").back()) < 1e-5);
}

TEST_CASE("a restart is refused once a file of the case has changed") {
  const Start artery("artery");
  auto run = artery.run({"time.end=0.008"});
  artery.scratch.put("case/inflow.csv", "0 1\n1 2\n2 1\n");
  CHECK(run.run({}, {"--restart"}) == 2);
  CHECK(has_text(run.errors(), "fluid.boundaries.inlet.value.table"));
  CHECK(run.summary().at("status") == "ok");
}

}  // namespace
