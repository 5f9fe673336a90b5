// Cases whose files could be misread: each gives the right value, or is refused with the cause.
#include <doctest/doctest.h>

#include "cases/start.hpp"
#include "coapt/formats.hpp"
#include "coapt/mesh/generators/pipe.hpp"
#include "support/approx.hpp"

namespace meaning {

using namespace coapt;
using testing::has_text;

/// A short pipe in CGS, with a table for its inflow.
struct Pipe : support::Start {
  Pipe() : Start("channel") {
    io::write_mesh(file("pipe.msh"), io::mesh_data(mesh::pipe(1, 4, 3, 6)));
    scratch.put("case/case.json", R"({"units": "cgs", "time": {"step": 0.25, "end": 0.5},
      "fluid": {"mesh": "pipe.msh", "density": 1.06, "viscosity": 0.04, "boundaries": {"wall": {"type": "no_slip"},
        "inlet": {"type": "flow_rate", "value": 1}, "outlet": {"type": "resistance", "value": 10}}}})");
  }

  [[nodiscard]] std::vector<std::string> table(const std::string& name, const std::string& text,
                                               const std::string& more = "") const {
    scratch.put("case/" + name, text);
    return {fmt::format(R"(fluid.boundaries.inlet={{"type": "flow_rate", "value": {{"table": "{}"{})", name,
                        more.empty() ? "}}" : more)};
  }

  [[nodiscard]] double inflow(const std::vector<std::string>& settings) const {
    return -run(settings).history().column("outflow_inlet").back();
  }
};

TEST_CASE("a table of flow rates has its header's unit, and SimVascular's counts and sign") {
  const Pipe pipe;
  CHECK(pipe.inflow(pipe.table("a.csv", "time_ms,flow_L_min\n0,0\n500,6\n1000,0\n")) == approx(100));
  const std::string samples = "0 0\n0.5 -2\n1 0\n";
  CHECK(pipe.inflow(pipe.table("a.flow", "3 2\n" + samples)) == approx(2));
  CHECK(pipe.inflow(pipe.table("a.flow", samples, R"(, "scale": -1}})")) == approx(2));
  CHECK(pipe.inflow(pipe.table("a.csv", samples, R"(}, "positive": "outflow"})")) == approx(2));
  CHECK(has_text(pipe.refusal(pipe.table("a.csv", samples)), R"("positive")"));
  CHECK(has_text(pipe.refusal(pipe.table("a.flow", "9 2\n" + samples)), "counts 9 samples"));
  CHECK(
      has_text(pipe.refusal(pipe.table("a.csv", "# Aortic flow in L/min, at rest\nt,Q\n0,0\n0.5,2\n1,0\n")), "L/min"));
}

TEST_CASE("a fluid in parts that are not joined is refused") {
  const Pipe pipe;
  const auto beside = [&](double distance) {
    io::MeshData other = io::mesh_data(mesh::pipe(1, 4, 3, 6));
    std::ranges::for_each(other.points, [&](io::Point& x) { x[2] += distance; });
    std::erase_if(other.tags, [](const io::Tag& tag) { return tag.name == "inlet"; });
    io::write_mesh(pipe.file("two.msh"), io::merge(std::array{io::mesh_data(mesh::pipe(1, 4, 3, 6)), other}));
    return pipe.refusal({"fluid.mesh=two.msh", "fluid.boundaries.wall.tag=*"});
  };
  CHECK(has_text(beside(5), "nothing drives the one with 'outlet'"));
  CHECK(has_text(beside(4.000001), R"("weld": true)"));
}

TEST_CASE("an empty tube has a raw drop that its taps set, a net drop of nothing, and no effective area") {
  const Pipe pipe;
  const auto run = pipe.run(
      {"time.step=0.02", "fluid.boundaries.inlet.value=100 * sin(pi * t / 0.5)", "fluid.boundaries.inlet.profile=plug",
       R"(output.valve={"inlet": "inlet", "outlet": "outlet", "upstream_tap": [1, 0, 1], "downstream_tap": [0, 1, 3]})"});
  REQUIRE(run.status() == 0);
  // The drop at the start is the inertia of the 2 cm between the taps, in a core that the walls' cells narrow.
  const double inertia = 1.06 * 2 / 3.1 * 100 * 3.1416 / 0.5;
  CHECK(
      (run.history().column("pressure_drop")[1] > inertia && run.history().column("pressure_drop")[1] < 1.5 * inertia));
  CHECK(std::abs(run.result("net_mean_pressure_drop")) < 1e-3 * run.result("mean_pressure_drop"));
  CHECK(!run.summary().at("results").contains("effective_orifice_area"));
  CHECK(has_text(run.bytes("report.html"), "pressure, mmHg"));
}

TEST_CASE("a case that cannot take its first step is not valid") {
  const support::Start thick("thick");
  CHECK(has_text(
      thick.refusal({R"(continuum.boundaries.outlet={"tag": "right", "type": "no_slip"})", "continuum.refine=0"}),
      "more in than out"));
}

}  // namespace meaning
