// The programs with a compliant wall, on short tubes.
#include <doctest/doctest.h>

#include "support/approx.hpp"
#include "support/restarts.hpp"

namespace wall_programs {

using support::Execution;

Execution wave(std::vector<std::string> settings, const std::string& end = "4e-3") {
  settings.insert(settings.end(), {"tube.length=2", "time.step=2e-4", "time.end=" + end, "output.every=100"});
  return {"pressure_wave", settings};
}

double difference(const Execution& one, const Execution& other) {
  return coapt::post::relative_error(one.history(), other.history(), {"radial_displacement", "axial_displacement"});
}

TEST_CASE("the accelerators agree, and the added mass takes under a third of Aitken's solves") {
  const Execution newton = wave({}, "2e-3");
  const Execution aitken = wave({"accelerator=aitken"}, "2e-3");
  REQUIRE(newton.status() == 0);
  CHECK(difference(aitken, newton) < 1e-5);
  CHECK(difference(wave({"accelerator=iqn_ils"}, "2e-3"), newton) < 1e-5);
  CHECK(newton.result("most_fluid_solves") <= 6);
  CHECK(newton.result("mean_fluid_solves") < aitken.result("mean_fluid_solves") / 3);
  CHECK(wave({"solid.density=0.12"}, "1e-3").result("mean_fluid_solves") < 9);
}

TEST_CASE("hexahedra and a wall that does not match carry the wave of tetrahedra") {
  const Execution tetrahedra = wave({});
  CHECK(difference(wave({"cells=hexahedra"}), tetrahedra) < 0.03);
  CHECK(difference(wave({"wall=coarser"}), tetrahedra) < 0.05);
}

TEST_CASE("a tube swells as the thin-shell formula has it") {
  const Execution run("pressure_wave", {"case=inflation"});
  CHECK(run.result("inflation") == approx(run.result("thin_shell_inflation")).epsilon(0.01));
}

TEST_CASE("a wave restarts exactly, with the secants that it has gathered") {
  for (const char* setting : {"accelerator=iqn_ils", "time.integrator=bdf2"}) {
    CHECK(support::resumes_exactly("pressure_wave", {"tube.length=1", "outlet=absorbing", setting}, {3e-4, 6e-4}));
  }
}

TEST_CASE("a coupling that does not converge fails with its residuals, and unused keys are refused") {
  const Execution run = wave({"coupling.iteration_limit=2", "accelerator=aitken"});
  CHECK(run.status() == 1);
  CHECK(coapt::testing::has_text(run.errors(), "in 2 exchanges, where they differed by"));
  CHECK(wave({"accelerator=aitken", "secants.reuse=3"}).status() == 2);
  CHECK(wave({"case=inflation", "pulse.shape=smooth"}).status() == 2);
}

TEST_CASE("rings with a solver of their own swell by pressure over stiffness") {
  CHECK(Execution("own_solver", {}).result("swelling_over_exact") == approx(1).epsilon(0.03));
}

}  // namespace wall_programs
