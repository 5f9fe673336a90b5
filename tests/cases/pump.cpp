// Moving walls, resistive valves and a circulation in case files.
#include <doctest/doctest.h>

#include <numbers>
#include <numeric>

#include "cases/start.hpp"
#include "coapt/formats.hpp"
#include "coapt/heart/circulation.hpp"
#include "coapt/io/pvd.hpp"
#include "coapt/mesh/editing/slit.hpp"
#include "coapt/mesh/generators/curves.hpp"
#include "coapt/mesh/grids.hpp"
#include "coapt/post/capture.hpp"
#include "support/approx.hpp"

namespace {
namespace pump {

using namespace coapt;
using testing::has_text;
using Settings = std::vector<std::string>;

/// A channel with a valve at x = 1 and one at x = 3, between which the roof rises and falls. Their names are against
/// the order of the flow.
class Pump : public support::Start {
 public:
  Pump() : Start("leaflet") {
    for (const auto& [name, place] : {std::pair{"mitral", 1.0}, {"aortic", 3.0}}) {
      grid_.tag(name, mesh::facets_between(grid_, [x = place](const Vec<2>& centre) { return centre.x() < x; }));
    }
    io::write_mesh(file("channel.msh"), io::mesh_data(grid_));
    scratch.put("case/case.json", R"json({"units": "cgs", "time": {"step": 0.05, "end": 1}, "output.every": 100,
      "fluid": {"mesh": "channel.msh", "density": 1, "viscosity": 1,
        "boundaries": {"inlet": {"type": "pressure", "tag": "left", "value": 0, "backflow": 0},
                       "outlet": {"type": "pressure", "tag": "right", "value": 1000},
                       "top.type": "no_slip", "bottom.type": "no_slip"},
        "valves": {"mitral": {"resistance": 1e8}, "aortic": {"resistance": "1e9 Pa s/m"}},
        "motion": {"tags": ["top", "mitral", "aortic"], "displacement": [0, "max(0, (x - 1)*(3 - x))"],
                   "volume": "0.2*sin(pi*t)^2"}}})json");
  }

  /// The roof, in millimetres and where it has moved to, at steps of 250 ms.
  void film(const std::vector<double>& heights) const {
    io::PvdWriter writer(file("roof.pvd"));
    for (int frame = 0; const double height : heights) {
      std::vector<Vec<2>> points;
      mesh::Connectivity<Line> lines;
      Nodal<2> shifts(2, 17);
      for (int k = 0; k <= 16; ++k) {
        shifts.col(k) << 0, 10 * height * std::max(0.0, (k / 4.0 - 1) * (3 - k / 4.0));
        points.emplace_back(2.5 * k, 10 + shifts(1, k));
        lines.insert(lines.end(), k > 0 ? 1 : 0, {k - 1, k});
      }
      writer.write(250 * frame++, post::snapshot<Line, 2>(points, lines, {post::field("displacement", shifts)}));
    }
  }

 private:
  Mesh<Triangle> grid_ = mesh::rectangle<Triangle>({0, 0}, {4, 1}, {16, 6});
};

std::string from_files(const std::string& scale = "mm", const std::string& tag = "top") {
  return fmt::format(R"(fluid.motion={{"files": "roof.pvd", "scale": "{}", "time_scale": "ms", "tags": "{}"}})", scale,
                     tag);
}

double sum(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

TEST_CASE("a moving roof pumps its volume through two valves, against the pressure") {
  const auto run = Pump().run({"output.energy=true", "output.wall_shear=true", "output.forces=top"});
  REQUIRE(run.status() == 0);
  const auto history = run.history();
  for (std::size_t row = 0; const double time : history.column("time")) {
    const double gained = 0.2 * std::pow(std::sin(std::numbers::pi * time), 2);
    CHECK(history.column("fluid_volume")[row] == approx(4 + gained).epsilon(1e-12));
    CHECK(history.column("volume")[row++] == approx(2 + gained).epsilon(1e-12));
  }
  CHECK(run.result("flux_imbalance") < 1e-3);
  CHECK(0.05 * sum(history.column("flow_aortic")) == approx(0.2).epsilon(0.03));
  CHECK((history.column("open_mitral")[4] == 1 && history.column("open_aortic")[4] == 0));
  CHECK((history.column("open_mitral")[14] == 0 && history.column("open_aortic")[14] == 1));
  CHECK(history.column("pressure_drop_mitral")[14] == approx(-1000).epsilon(0.02));
  CHECK(run.result("openings_aortic") == 1);
  // The pressure on a shut valve is no shear on the wall beside it, where 6 mu Q / h^2 is at most 3.8.
  CHECK(std::ranges::max(history.column("mean_wall_shear")) < 3);
  CHECK(std::abs(history.column("force_x_top")[4]) < 10);
  CHECK(std::abs(history.column("energy_defect").back()) < 0.2 * history.column("energy_dissipated").back());
}

TEST_CASE("particles and the residence time pass an open valve, and a probe knows when the wall passes it") {
  const Settings settings{"output.particles.points=[0.95,0.5]", "output.residence_time=true",
                          "output.probes.roof=[2,0.95]", "fluid.motion.volume=0.2*sin(2*pi*t)"};
  const Pump pump;
  const auto run = pump.run(settings);
  REQUIRE(run.status() == 0);
  CHECK(io::read_csv(run.path("particles.csv")).column("position_x_last")[0] > 1.2);
  CHECK((run.history().column("inside_roof")[4] == 1 && run.history().column("inside_roof")[14] == 0));
  CHECK(has_text(run.errors(), "a wall passes over the probe 'roof'"));
  const io::MeshData last = io::read_mesh(io::read_pvd(run.path("fluid.pvd")).back().path);
  CHECK(last.point_array("residence_time").values.size() == last.points.size());
  CHECK(support::resumes_exactly("coapt", settings, {0.2, 0.3, 0.5}, pump.words()));
}

TEST_CASE("files move a wall as its formula does, and belong to a restart") {
  const Pump pump;
  pump.film({0, 0.05, 0.1});
  const auto formula = pump.run(
      {R"json(fluid.motion={"tags": "top", "displacement": [0, "0.2*t*max(0, (x-1)*(3-x))"]})json", "time.end=0.3"});
  const auto listed =
      pump.run({R"(fluid.motion={"files": ["roof_000000.vtu", "roof_000002.vtu"], "times": [0, "500 ms"],
                                   "scale": 0.1, "tags": "top"})",
                "time.end=0.3"});
  auto filmed = pump.run({from_files(), "time.end=0.3"});
  const auto all = [](const auto& /*name*/) { return 1; };
  CHECK(support::difference(filmed.history(), formula.history(), all) < 1e-4);
  CHECK(support::difference(listed.history(), formula.history(), all) < 1e-4);
  CHECK(support::resumes_exactly("coapt", {from_files(), "fluid.motion.period=1"}, {0.45, 0.7}, pump.words()));
  CHECK(has_text(pump.refusal({from_files()}), "from t = 0 to 0.5, and do not cover t = 1"));
  CHECK(has_text(pump.refusal({from_files(), "time.end=0.5", "time.step=0.3"}), "do not cover t = 0.6"));
  CHECK(has_text(pump.refusal({from_files("cm")}), "may need a 'scale'"));
  CHECK(has_text(pump.refusal({from_files("mm", "bottom")}), "does not match the mesh"));
  pump.film({0, 0.05, 0.11});
  CHECK(filmed.run({from_files(), "time.end=0.4"}, {"--restart"}) == 2);
  CHECK(has_text(filmed.errors(), "fluid.motion.files, item 3"));
}

TEST_CASE("a schedule that repeats seals the cavity, which then has its target pressure") {
  const Settings settings{R"(fluid.valves.mitral.schedule={"open": [0, "100 ms"], "period": 0.3})",
                          "fluid.valves.aortic.schedule=[]", "fluid.motion.volume=0.01*t", "time.end=0.45",
                          "fluid.cavity.pressure=200+100*t"};
  const auto history = Pump().run(settings).history();
  CHECK(history.column("open_mitral") == std::vector<double>{1, 1, 0, 0, 0, 0, 1, 1, 0});
  CHECK(history.column("target_pressure")[5] == approx(230));
  CHECK(history.column("cavity_pressure")[5] == approx(230).epsilon(0.02));
}

TEST_CASE("the circulation gives data its curves, in the units of the case") {
  const auto history =
      Pump()
          .run({"units=si", R"(fluid.mesh={"file": "channel.msh", "scale": "cm"})", "circulation.period=700 ms",
                "circulation.compliance=1 mL/mmHg", "time.end=0.1",
                R"(fluid.motion={"tags": "top", "displacement": [0, "x > 0.01 && x < 0.03"],
                   "volume": {"circulation": "volume_change", "scale": "0.01 1/cm"}})",
                R"(fluid.cavity={"correction": "none", "pressure": {"circulation": "aortic_pressure"}})"})
          .history();
  const heart::Beat beat({.period = 0.7, .compliance = 1 / 1333.22387415});
  CHECK(history.column("target_pressure")[1] == approx(beat.aortic_pressure(0.1) / 10).epsilon(1e-7));
  CHECK(1e4 * history.column("fluid_volume")[1] - 4 ==
        approx(0.01 * (beat.volume(0.1) - beat.volume(0))).epsilon(1e-7));
}

TEST_CASE("a piston that slides in a channel balances a given outflow, and a mesh that drifts is followed") {
  const support::Start start("leaflet");
  io::write_mesh(start.file("channel.msh"), io::mesh_data(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {8, 4})));
  start.scratch.put("case/case.json", R"({"time": {"step": 0.1, "end": 0.3},
    "fluid": {"mesh": "channel.msh", "density": 1, "viscosity": 1,
      "boundaries": {"right": {"type": "flow_rate", "value": -0.5}, "left.type": "no_slip",
                     "top.type": "symmetry", "bottom.type": "symmetry"},
      "motion": {"tags": "left", "sliding": ["top", "bottom"], "displacement": ["t/2", 0], "lifting": "harmonic",
                 "stiffening": {"near": "left", "distance": 0.3}}}})");
  const auto piston = start.run({});
  REQUIRE(piston.status() == 0);
  CHECK(piston.history().column("fluid_volume").back() == approx(1.85));
  CHECK(piston.result("flux_imbalance") < 1e-9);
  const auto drift = start.run({R"(fluid.motion={"displacement": ["t/2", 0]})", "fluid.boundaries.right.value=0"});
  REQUIRE(drift.status() == 0);
  CHECK(std::abs(drift.history().column("outflow_right").back()) < 1e-9);
}

TEST_CASE("a leaflet bends in the flow that a moving roof draws through a valve, and restarts exactly") {
  const Pump pump;
  io::write_mesh(pump.file("leaflet.msh"), io::mesh_data(mesh::segment({0.45, 0}, {0.45, 0.6}, 6)));
  const Settings settings{
      R"(solid={"mesh": "leaflet.msh", "density": 1, "thickness": 0.05, "boundaries.start.type": "clamped",
                             "material": {"model": "saint_venant_kirchhoff", "young": 1e6, "poisson": 0}})",
      "output.solid_probes.tip=[0.45,0.6]"};
  auto shorter = settings;
  shorter.emplace_back("time.end=0.25");
  const auto run = pump.run(shorter);
  REQUIRE(run.status() == 0);
  CHECK(run.history().column("displacement_x_tip").back() > 1e-3);
  CHECK(run.history().column("flow_mitral").back() == approx(0.2 * std::numbers::pi).epsilon(0.05));
  CHECK(support::resumes_exactly("coapt", settings, {0.1, 0.2}, pump.words()));
}

TEST_CASE("the left heart fills by what its wall gains") {
  const auto run = support::Start("heart").run({"time.step=0.02", "time.end=0.06", "output.every=10"});
  REQUIRE(run.status() == 0);
  const heart::Beat beat({});
  const auto history = run.history();
  CHECK(history.column("volume").back() - 87 == approx(beat.volume(0.06) - beat.volume(0)).epsilon(0.03));
  CHECK(history.column("flow_mitral").back() == approx(history.column("fluid_volume_rate").back()).epsilon(0.03));
  CHECK((history.column("open_mitral").back() == 1 && history.column("open_aortic").back() == 0));
  CHECK(run.result("flux_imbalance") < 1e-3);
}

TEST_CASE("valves and a motion are described, and a key of theirs that would do nothing is refused") {
  const Pump pump;
  REQUIRE(pump.refusal({}).empty());
  for (const char* part : {"valve aortic: a resistance of 1e+08 on aortic", "cavity: behind the valve mitral",
                           "motion: by a shape that is scaled to the volume, of top"}) {
    CHECK(has_text(io::detail::read_text(pump.scratch / "output"), part));
  }
  for (const auto& [settings, cause] : std::initializer_list<std::pair<Settings, const char*>>{
           {{"time.integrator=steady"}, "a steady flow cannot switch a valve"},
           {{"time.integrator=steady", "fluid.valves.mitral.schedule=[]", "fluid.valves.aortic.schedule=[0,1]"},
            "a mesh that moves has no steady state"},
           {{"fluid.valves.mitral.schedule=[0,1]", "fluid.valves.mitral.refractory=0.1"}, "the schedule alone"},
           {{"fluid.valves.mitral.schedule=[[1,0]]"}, "must end after it starts"},
           {{"fluid.valves.mitral.closed=top"}, "fluid on both sides"},
           {{R"(fluid.valves.mitral.leak={"centre": [2, 0], "radius": 0.1})"}, "marks none"},
           {{"fluid.inlet=atrium"}, "unknown tag 'atrium'"},
           {{"fluid.cavity.correction=full"}, "needs the key 'fluid.cavity.pressure'"},
           {{"circulation={}"}, "no datum takes one of its curves"},
           {{R"(fluid.cavity.pressure={"circulation": "atrial_pressure"})"}, "the case has no circulation"},
           {{R"(fluid.motion.volume={"circulation": "volume_change"})"}, "give a 'scale' in m^-1"},
           {{"fluid.motion.displacement.1=t"}, "can depend only on: x, y"},
           {{"fluid.motion.period=1"}, "it is for a motion from files"},
           {{"fluid.motion.volume=-2"}, "'fluid.motion' (from"},
           {{R"(fluid.motion={"displacement": [0, 0], "lifting": "harmonic"})"}, "without 'tags'"}}) {
    const std::string said = pump.refusal(settings);
    CHECK_MESSAGE(has_text(said, cause), settings[0] << ": " << said);
  }
}

}  // namespace pump
}  // namespace
