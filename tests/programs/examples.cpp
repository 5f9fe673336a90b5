// The example programs at level 1, from the command line.
#include <doctest/doctest.h>

#include <cmath>
#include <tuple>

#include "support/approx.hpp"
#include "support/programs.hpp"

namespace {

using coapt::testing::has_text;
using support::Execution;

TEST_CASE("the open valve follows its reference and writes every file") {
  const Execution run("open_valve", {});
  REQUIRE(run.status() == 0);
  CHECK(run.errors().empty());
  CHECK(run.error() <= 5);
  CHECK(run.history().names() == std::vector<std::string>{"time", "dx", "dy"});
  CHECK(run.history().rows() == 300);
  for (const char* name : {"fluid.pvd", "solid.pvd", "fluid_000000.vtu", "report.html"}) {
    CHECK(run.wrote(name));
  }
}

TEST_CASE("the closed valve comes to rest and seals where fd leaks") {
  const Execution sealed("closed_valve", {});
  const Execution leaky("closed_valve", {"method=fd"});
  const Execution stabilized("closed_valve", {"method=fd_stab"});
  CHECK(std::abs(sealed.result("rest_deflection") / 0.21467 - 1) <= 0.005);
  CHECK(leaky.result("leak") > 10);
  CHECK(std::abs(sealed.result("leak")) < 1e-4 * leaky.result("leak"));
  CHECK(stabilized.result("leak") < 1e-2 * leaky.result("leak"));
}

TEST_CASE("the vesicle keeps its area to the end under every scheme") {
  for (const char* scheme : {"scheme=implicit", "scheme=semi_implicit", "scheme=explicit"}) {
    const Execution run("vesicle", {scheme});
    REQUIRE(run.status() == 0);
    CHECK(run.history().column("time").back() == approx(10));
    CHECK(run.result("worst_area_error") <= 2e-3);
  }
}

TEST_CASE("the fitted and the cutting method follow the open valve's reference") {
  for (const auto& [method, cells] : {std::pair{"method=nxfem", "mesh.cells=triangles"},
                                      {"method=ale", "mesh.cells=triangles"},
                                      {"method=ale", "mesh.cells=quadrilaterals"}}) {
    CHECK(Execution("open_valve", {method, cells, "time.end=2"}).error() <= 1.5);
  }
}

TEST_CASE("a fitted mesh that tangles stops the run, and its results are kept") {
  const Execution run("vesicle", {"method=ale"});
  CHECK(run.status() == 1);
  for (const char* words : {"t = ", "cell ", "unfitted"}) {
    CHECK(has_text(run.errors(), words));
  }
  CHECK(run.history().column("time").back() > 2.4);
  CHECK(run.error() <= 6);
  CHECK(run.wrote("report.html"));
  const Execution sparse("vesicle", {"method=ale", "time.step=0.05", "output.every=1000"});
  CHECK(sparse.wrote("fluid_000001.vtu"));  // the last state before the tangle
}

TEST_CASE("the valve with contact closes, bounces, seals and opens again") {
  for (const char* method : {"method=sealed", "method=nxfem", "method=fd_stab"}) {
    const Execution run("valve_contact", {method, "time.step=5e-3"});
    REQUIRE(run.status() == 0);
    const auto history = run.history();
    const auto gaps = history.column("min_gap");
    const auto gap = [&](double time) { return gaps[std::lround(time / 5e-3) - 1]; };
    CHECK(run.result("least_gap") > 0);
    CHECK((gap(0.27) < 0.02 && gap(0.45) > 0.1 && gap(0.66) < 0.02 && gap(1) > 0.4));
  }
}

TEST_CASE("a method that a case cannot use is refused before the run") {
  for (const auto& [program, method, cells, named] :
       {std::tuple{"valve_contact", "method=ale", "mesh.cells=triangles", "unfitted"},
        {"open_valve", "method=nxfem", "mesh.cells=quadrilaterals", "triangles only"},
        {"vesicle", "method=fd_p0", "mesh.cells=quadrilaterals", "triangles only"},
        {"vesicle", "method=ale", "mesh.cells=quadrilaterals", "even number"}}) {
    const Execution run(program, {method, cells, "mesh.segments=41"});
    CHECK(run.status() == 2);
    CHECK(has_text(run.errors(), named));
    CHECK(!run.wrote("summary.json"));
  }
}

TEST_CASE("a split scheme warns when its step is too long for the structure") {
  const Execution run("closed_valve", {"scheme=explicit", "time.end=0.1"});
  CHECK(run.status() == 0);
  CHECK(has_text(run.errors(), "use the implicit scheme"));
  CHECK(run.summary().at("measures").at("velocity_mismatch") > 1);
}

TEST_CASE("a warning that the run outgrows is withdrawn") {
  const Execution run("open_valve", {"scheme=explicit", "time.step=2e-3", "time.end=2", "output.every=10"});
  CHECK(has_text(run.errors(), "warning"));
  CHECK(run.summary().at("warnings").empty());
}

TEST_CASE("a forecast that overshoots the wall does not end the run") {
  CHECK(Execution("open_valve", {"drive=3", "time.step=0.05"}).status() == 0);
  const Execution run("open_valve", {"time.step=0.15", "method=fd"});
  CHECK(run.status() == 0);
  CHECK(has_text(run.errors(), "cells from where it was forecast"));
}

TEST_CASE("a leaflet that ends far from its forecast is placed again") {
  const Execution run("open_valve", {"time.step=0.1"});
  REQUIRE(run.status() == 0);
  CHECK(!has_text(run.errors(), "forecast"));
  CHECK(run.error() < 5);
}

TEST_CASE("in blood the open valve follows the fitted method at a long step and a short one") {
  const auto history = [](const std::string& method, double step) {
    const Execution run("open_valve", {"fluid.density=1.06", "fluid.viscosity=0.035", "solid.density=1.1",
                                       "time.end=0.3", "method=" + method, fmt::format("time.step={}", step)});
    REQUIRE(run.status() == 0);
    return run.history();
  };
  const auto fitted = history("ale", 5e-3);
  for (const double step : {5e-3, 1e-3}) {
    CHECK(coapt::post::relative_error(history("sealed", step), fitted, {"dx", "dy"}, 0.1) < 0.04);
  }
}

TEST_CASE("a soft valve that bulges against the walls stays within them, and can still be cut") {
  for (const char* method : {"method=sealed", "method=nxfem"}) {
    const Execution run("closed_valve", {method, "solid.thickness=0.002", "time.step=0.005", "time.end=0.5"});
    CHECK(run.status() == 0);
    CHECK(!has_text(run.errors(), "through the fluid's boundary"));
  }
}

TEST_CASE("changed physics is not compared with the reference") {
  CHECK(Execution("open_valve", {"solid.young=1e7", "time.end=0.02"}).summary().at("comparisons").empty());
}

TEST_CASE("both shell elements are within 2 % on every benchmark") {
  for (const std::string name : {"scordelis_lo", "pinched_cylinder", "pinched_hemisphere", "cantilever_end_shear",
                                 "cantilever_end_moment", "slit_annular_plate", "hemisphere"}) {
    for (const std::string cells : {"triangles", "quadrilaterals"}) {
      CAPTURE(name);
      CAPTURE(cells);
      CHECK(Execution("shell_benchmarks", {"case=" + name, "mesh.cells=" + cells}).result("worst_error") < 0.02);
    }
  }
}

TEST_CASE("the dry valve shuts at blood pressure without a crossing") {
  const Execution run("dry_valve", {});
  CHECK(run.result("crossings") == 0);
  CHECK(run.result("hole_radius") < 0.0386);  // the thickness
  CHECK(run.history().column("pressure").back() == approx(120));
}

TEST_CASE("the corrected mitral valve shuts") {
  const auto history = Execution("mitral_ring", {"time.end=0.4"}).history();
  CHECK(history.column("min_gap").back() < 0.01);
  CHECK(std::ranges::min(history.column("min_gap")) > 0);
}

TEST_CASE("the ventricle stops a mitral leaflet that is flung against it") {
  const Execution run("mitral_ring",
                      {"configuration=dilated", "drive=4", "pressure.turn=1e-3", "time.end=0.3", "output.every=1000"});
  CHECK(run.status() == 0);
  CHECK_FALSE(has_text(run.errors(), "the fluid's boundary"));
}

TEST_CASE("bad parameters stop a program before it writes") {
  for (const auto& [setting, named] : {std::pair{"fluid.viscocity=1", "fluid.viscosity"},
                                       {"solid.poisson=0.6", "solid.poisson"},
                                       {"interface.epsilon=0.1", "sealed"},
                                       {"method=seald", "sealed"},
                                       {"time.step=-1", "time.step"}}) {
    const Execution run("open_valve", {setting});
    CHECK(run.status() == 2);
    CHECK(has_text(run.errors(), named));
    CHECK(!run.wrote("summary.json"));
  }
}

TEST_CASE("a run that fails keeps what it had written") {
  const Execution run("closed_valve", {"solid.young=1e4"});
  CHECK(run.status() == 1);
  CHECK(run.summary().at("status") == "failed");
  CHECK(run.history().rows() > 0);  // the reader refuses values that are not finite
  CHECK(run.wrote("report.html"));
}

TEST_CASE("Poisson's error falls by four with each level") {
  const double coarse = Execution("poisson", {"level=2"}).result("l2_error");
  CHECK(coarse / Execution("poisson", {"level=3"}).result("l2_error") == approx(4).epsilon(0.01));
}

}  // namespace
