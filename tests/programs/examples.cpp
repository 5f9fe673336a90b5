// The example programs at level 1, from the command line.
#include <doctest/doctest.h>

#include <cmath>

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
    CHECK(run.history().column("time").back() == doctest::Approx(10));
    CHECK(run.result("worst_area_error") <= 2e-3);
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
  CHECK(Execution("open_valve", {"time.step=0.15"}).status() == 0);
}

TEST_CASE("changed physics is not compared with the reference") {
  CHECK(Execution("open_valve", {"solid.young=1e7", "time.end=0.02"}).summary().at("comparisons").empty());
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
  CHECK(coarse / Execution("poisson", {"level=3"}).result("l2_error") == doctest::Approx(4).epsilon(0.01));
}

}  // namespace
