// Case files with several solids, or with a circulation that the flow acts back on.
#include <doctest/doctest.h>

#include "cases/launcher.hpp"
#include "coapt/formats.hpp"
#include "coapt/mesh.hpp"
#include "support/approx.hpp"

namespace system_cases {

using namespace coapt;
using support::Execution;
using support::Start;
using testing::has_text;

TEST_CASE("the elastic root's case file is aortic_valve's, also on two ranks") {
  const Start root("elastic_root");
  const support::Words settings{"time.end=0.008", "solver.tolerance=1e-8"};
  const auto run = root.run(settings);
  REQUIRE_MESSAGE(run.status() == 0, run.errors());
  const auto program = Execution("aortic_valve", {"root.wall=elastic", settings[0], settings[1]}).history();
  for (const char* column : {"outflow", "valve_flow", "fluid_volume"}) {
    CHECK(run.history().column(column).back() == approx(program.column(column).back()).epsilon(0.02));
  }
  CHECK(run.result("flux_imbalance") < 1e-4);
  if (!support::mpiexec.empty()) {
    const Execution two("/usr/bin/env", settings, support::on_ranks(2, root));
    for (const char* column : {"outflow", "valve_flow", "orifice_area", "fluid_volume_rate"}) {
      CHECK(two.history().column(column).back() == approx(run.history().column(column).back()).epsilon(1e-4));
    }
  }
  CHECK(has_text(root.refusal({"solids.valve.boundaries.attachment.to=aorta"}), "root"));
  CHECK(has_text(root.refusal({"method=fd_p0"}), "compliant wall"));
}

TEST_CASE("the closed loop keeps its blood while the ventricle fills, and restarts exactly") {
  const Start loop("closed_loop");
  const auto run = loop.run({"time.end=0.06"});
  REQUIRE_MESSAGE(run.status() == 0, run.errors());
  const auto lumped = run.history().column("network_volume");
  const auto resolved = run.history().column("chamber_volume");
  CHECK(resolved.back() - resolved[0] > 1);
  CHECK(resolved.back() - resolved[0] == approx(lumped[0] - lumped.back()).epsilon(1e-3));
  CHECK(run.result("flux_imbalance") < 1e-3);
  CHECK(support::resumes_exactly("coapt", {}, {0.004, 0.008}, loop.words()));
  CHECK(has_text(loop.refusal({"network.branches.caval.to=atrium"}), "right_atrium"));
  CHECK(has_text(loop.refusal({"fluid.boundaries.inlet.node=atrium"}), "left_atrium"));
}

TEST_CASE("two solids in a row stretch as their regions' materials say, from a support that moves") {
  const Start start("valve");
  io::write_mesh(start.file("first.msh"), io::mesh_data(mesh::segment({0, 0}, {1, 0}, 4)));
  io::write_mesh(start.file("second.msh"), io::mesh_data(mesh::segment({1, 0}, {2, 0}, 4)));
  io::detail::write_file(start.file(), R"({
    "solids": {
      "first": {"mesh": "first.msh", "thickness": 0.1, "density": 1,
                "material": {"model": "saint_venant_kirchhoff", "young": 1e6, "poisson": 0},
                "regions": {"soft": {"where": "x > 0.75",
                                     "material": {"model": "saint_venant_kirchhoff", "young": 2e5, "poisson": 0}}},
                "boundaries": {"start": {"type": "displacement", "value": ["1e-5 * t", 0]}}},
      "second": {"mesh": "second.msh", "thickness": 0.1, "density": 1,
                 "material": {"model": "saint_venant_kirchhoff", "young": 5e5, "poisson": 0},
                 "boundaries": {"start": {"type": "attached", "to": "first"}, "end": {"type": "force", "value": [1, 0]}}}
    },
    "time": {"integrator": "steady", "end": 1},
    "output": {"solid_probes": {"tip": [2, 0]}}})");
  const auto run = start.run({});
  REQUIRE_MESSAGE(run.status() == 0, run.errors());
  CHECK(run.history().column("displacement_x_tip").back() ==
        approx(1e-5 + (0.75 / 1e6 + 0.25 / 2e5 + 1 / 5e5) / 0.1).epsilon(1e-3));
  CHECK(has_text(start.refusal({"solids.first.regions.soft.where=x > 3"}), "regions.soft"));
}

}  // namespace system_cases
